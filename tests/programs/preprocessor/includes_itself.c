#include __FILE__ // error: nested too deeply
