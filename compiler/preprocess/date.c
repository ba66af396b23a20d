// __DATE__, __TIME__ and __TIMESTAMP__, from the request's clock. The host's own functions would
// look for time zone files, which a worker may not open.
#include "compiler/preprocess/internal.h"

#define END_OF_YEAR_9999 253402300799LL
enum { DAY_SECONDS = 86400, FEBRUARY = 1 };

static int days_in(int year, int month) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return lengths[month] + (month == FEBRUARY && is_leap);
}

const char *spell_clock(Preprocessor *preprocessor, MacroKind kind, Position position) {
    int64_t clock = preprocessor->sources->options->clock;
    clock = clock < 0 ? 0 : clock > END_OF_YEAR_9999 ? END_OF_YEAR_9999 : clock;
    int day = (int)(clock / DAY_SECONDS), second = (int)(clock % DAY_SECONDS), year = 1970,
        month = 0;
    const char *weekday = &"ThuFriSatSunMonTueWed"[3 * (day % 7)];
    while (day >= days_in(year, month)) {
        day -= days_in(year, month);
        year += month == 11;
        month = (month + 1) % 12;
    }
    charge_work(preprocessor, 12 * (year - 1970), position);
    Arena *arena = preprocessor->arena;
    const char *date = arena_format(arena, "%.3s %2d",
                                    &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month], day + 1);
    const char *time =
        arena_format(arena, "%02d:%02d:%02d", second / 3600, second / 60 % 60, second % 60);
    if (kind == MACRO_TIMESTAMP)
        return arena_format(arena, "\"%.3s %s %s %d\"", weekday, date, time, year);
    return kind == MACRO_DATE ? arena_format(arena, "\"%s %d\"", date, year)
                              : arena_format(arena, "\"%s\"", time);
}
