// Work is bounded even where it leaves no tokens.
#define A
#define B A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
#define C B B B B B B B B B B B B B B B B B B B B B B B B B B B B B B B B
#define D C C C C C C C C C C C C C C C C C C C C C C C C C C C C C C C C
#define E D D D D D D D D D D D D D D D D D D D D D D D D D D D D D D D D
#define F E E E E E E E E E E E E E E E E E E E E E E E E E E E E E E E E
#define G F F F F F F F F F F F F F F F F F F F F F F F F F F F F F F F F
G // error: too much text
