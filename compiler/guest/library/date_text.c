// Dates as text and back: strftime and strptime in the "C" locale.
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static const char weekdays[7][10] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                     "Thursday", "Friday", "Saturday"};
static const char months[12][10] = {"January",   "February", "March",    "April",
                                    "May",       "June",     "July",     "August",
                                    "September", "October",  "November", "December"};

// The format that a conversion is short for, or NULL.
static const char *expansion_of(char letter) {
    switch (letter) {
    case 'c':
        return "%a %b %e %H:%M:%S %Y";
    case 'D':
    case 'x':
        return "%m/%d/%y";
    case 'F':
        return "%Y-%m-%d";
    case 'r':
        return "%I:%M:%S %p";
    case 'R':
        return "%H:%M";
    case 'T':
    case 'X':
        return "%H:%M:%S";
    default:
        return NULL;
    }
}

static int days_in(long year) {
    return 365 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

// ISO 8601: a week belongs to the year that has its Thursday.
static int iso_week(const struct tm *date, long *year) {
    long thursday = date->tm_yday + 3L - (date->tm_wday + 6L) % 7;
    *year = date->tm_year + 1900L;
    if (thursday < 0)
        thursday += days_in(--*year);
    else if (thursday >= days_in(*year))
        thursday -= days_in((*year)++);
    return thursday / 7 + 1;
}

typedef struct {
    long value;
    int digits; // 0 if the conversion is not a number
    char padding;
} Number;

static Number number_for(char letter, const struct tm *date) {
    long year;
    switch (letter) {
    case 'C':
        return (Number){(date->tm_year + 1900L) / 100, 2, '0'};
    case 'd':
    case 'e':
        return (Number){date->tm_mday, 2, letter == 'd' ? '0' : '_'};
    case 'G':
    case 'g':
        iso_week(date, &year);
        return letter == 'G' ? (Number){year, 1, '0'} : (Number){(year % 100 + 100) % 100, 2, '0'};
    case 'H':
    case 'k':
        return (Number){date->tm_hour, 2, letter == 'H' ? '0' : '_'};
    case 'I':
    case 'l':
        return (Number){(date->tm_hour + 11L) % 12 + 1, 2, letter == 'I' ? '0' : '_'};
    case 'j':
        return (Number){date->tm_yday + 1L, 3, '0'};
    case 'm':
        return (Number){date->tm_mon + 1L, 2, '0'};
    case 'M':
        return (Number){date->tm_min, 2, '0'};
    case 's': {
        struct tm copy = *date;
        return (Number){mktime(&copy), 1, '_'};
    }
    case 'S':
        return (Number){date->tm_sec, 2, '0'};
    case 'u':
        return (Number){(date->tm_wday + 6L) % 7 + 1, 1, '0'};
    case 'U':
        return (Number){(date->tm_yday + 7L - date->tm_wday) / 7, 2, '0'};
    case 'V':
        return (Number){iso_week(date, &year), 2, '0'};
    case 'w':
        return (Number){date->tm_wday, 1, '0'};
    case 'W':
        return (Number){(date->tm_yday + 7L - (date->tm_wday + 6L) % 7) / 7, 2, '0'};
    case 'y':
        return (Number){(date->tm_year % 100 + 100) % 100, 2, '0'};
    case 'Y':
        return (Number){date->tm_year + 1900L, 1, '0'};
    default:
        return (Number){0};
    }
}

enum { PIECE_BYTES = 96 };

// Writes a conversion that is not a number, and returns 0 if the letter is none.
static int write_word(char *piece, char letter, const struct tm *date) {
    const char *word;
    if (expansion_of(letter))
        return strftime(piece, PIECE_BYTES, expansion_of(letter), date) != 0;
    if (letter == 'a' || letter == 'A')
        word = (unsigned)date->tm_wday < 7 ? weekdays[date->tm_wday] : "?";
    else if (letter == 'b' || letter == 'h' || letter == 'B')
        word = (unsigned)date->tm_mon < 12 ? months[date->tm_mon] : "?";
    else if (letter == 'p' || letter == 'P')
        word = date->tm_hour < 12 ? (letter == 'p' ? "AM" : "am") : (letter == 'p' ? "PM" : "pm");
    else if (letter == 'Z')
        word = date->tm_zone ? date->tm_zone : "UTC";
    else if (letter == 'z')
        return sprintf(piece, "%+05ld", date->tm_gmtoff / 3600 * 100 + date->tm_gmtoff / 60 % 60);
    else if (letter == 'n' || letter == 't' || letter == '%')
        word = letter == 'n' ? "\n" : letter == 't' ? "\t" : "%";
    else
        return 0;
    snprintf(piece, letter == 'a' || letter == 'b' || letter == 'h' ? 4 : PIECE_BYTES, "%s", word);
    return 1;
}

// Writes the conversion that starts at *format as snprintf would, and moves past it.
static size_t write_conversion(char *text, size_t room, const char **format,
                               const struct tm *date) {
    const char *start = *format, *next = start + 1;
    char padding = 0, change_case = 0, piece[PIECE_BYTES];
    int width = 0;
    for (; *next && strchr("_-0^#", *next); next++)
        *(*next == '^' || *next == '#' ? &change_case : &padding) = *next;
    for (; isdigit(*next); next++)
        width = width < 100000000 ? width * 10 + (*next - '0') : width;
    next += *next == 'E' || *next == 'O';
    char letter = *next;
    *format = next + (letter != '\0');
    Number number = number_for(letter, date);
    if (number.digits) {
        padding = padding ? padding : number.padding;
        width = padding == '-' || width > number.digits ? width : number.digits;
        return snprintf(text, room, padding == '0' ? "%0*ld" : "%*ld", width, number.value);
    }
    if (!write_word(piece, letter, date))
        snprintf(piece, sizeof piece, "%.*s", (int)(*format - start), start);
    int lowers = change_case == '#' && (letter == 'p' || letter == 'Z');
    for (char *byte = piece; change_case && letter != 'P' && *byte; byte++)
        *byte = lowers ? tolower(*byte) : toupper(*byte);
    return snprintf(text, room, "%*s", width, piece);
}

size_t strftime(char *text, size_t size, const char *format, const struct tm *date) {
    size_t used = 0;
    while (*format && used < size) {
        if (*format == '%')
            used += write_conversion(text + used, size - used, &format, date);
        else
            text[used++] = *format++;
    }
    if (used >= size)
        return 0;
    text[used] = '\0';
    return used;
}

// What strptime has read that only means something once all is read.
typedef struct {
    struct tm *date;
    int has_day, has_day_of_year, has_weekday, changes_date, is_12_hour, is_afternoon;
} Reading;

// These return the text after what they read, or NULL.
static const char *read_number(const char *text, int *field, int low, int high, int offset) {
    int value = 0, digits = high > 999 ? 4 : high > 99 ? 3 : high > 9 ? 2 : 1;
    while (isspace(*text))
        text++;
    if (!isdigit(*text))
        return NULL;
    do
        value = value * 10 + (*text++ - '0');
    while (--digits && value * 10 <= high && isdigit(*text));
    if (value < low || value > high)
        return NULL;
    *field = value - offset;
    return text;
}

static const char *read_name(const char *text, int *field, const char names[][10], int count) {
    for (int i = 0; i < count; i++) {
        size_t size = strlen(names[i]);
        size = strncasecmp(text, names[i], size) == 0 ? size : size < 3 ? size : 3;
        if (strncasecmp(text, names[i], size) == 0) {
            *field = i;
            return text + size;
        }
    }
    return NULL;
}

static const char *read_zone(const char *text, struct tm *date) {
    int hours = 0, minutes = 0, sign = *text == '-' ? -1 : 1;
    if (*text == 'Z') {
        text++;
    } else {
        text = *text == '+' || *text == '-' ? read_number(text + 1, &hours, 0, 99, 0) : NULL;
        if (text && (isdigit(*text) || *text == ':'))
            text = read_number(text + (*text == ':'), &minutes, 0, 59, 0);
    }
    date->tm_gmtoff = sign * (hours * 3600 + minutes * 60);
    return text;
}

static const char *read_format(const char *text, const char *format, Reading *reading);

static const char *read_conversion(const char *text, char letter, Reading *reading) {
    static const char halves[2][10] = {"AM", "PM"};
    struct tm *date = reading->date;
    reading->changes_date |= strchr("bBhdemyY", letter) != NULL;
    reading->has_weekday |= strchr("aAuw", letter) != NULL;
    switch (letter) {
    case 'a':
    case 'A':
        return read_name(text, &date->tm_wday, weekdays, 7);
    case 'b':
    case 'B':
    case 'h':
        return read_name(text, &date->tm_mon, months, 12);
    case 'd':
    case 'e':
        reading->has_day = 1;
        return read_number(text, &date->tm_mday, 1, 31, 0);
    case 'H':
    case 'k':
        return read_number(text, &date->tm_hour, 0, 23, 0);
    case 'I':
    case 'l':
        reading->is_12_hour = 1;
        return read_number(text, &date->tm_hour, 1, 12, 0);
    case 'j':
        reading->has_day_of_year = 1;
        return read_number(text, &date->tm_yday, 1, 366, 1);
    case 'm':
        return read_number(text, &date->tm_mon, 1, 12, 1);
    case 'M':
        return read_number(text, &date->tm_min, 0, 59, 0);
    case 'p':
        return read_name(text, &reading->is_afternoon, halves, 2);
    case 'S':
        return read_number(text, &date->tm_sec, 0, 61, 0);
    case 'u':
    case 'w':
        text = read_number(text, &date->tm_wday, letter == 'u', 6 + (letter == 'u'), 0);
        if (text)
            date->tm_wday %= 7;
        return text;
    case 'y':
        text = read_number(text, &date->tm_year, 0, 99, 0);
        if (text && date->tm_year < 69)
            date->tm_year += 100;
        return text;
    case 'Y':
        return read_number(text, &date->tm_year, 0, 9999, 1900);
    case 'z':
        return read_zone(text, date);
    case 'Z':
        return text + strcspn(text, " \t\n");
    case 'n':
    case 't':
        return read_format(text, " ", reading);
    case '%':
        return *text == '%' ? text + 1 : NULL;
    default:
        return expansion_of(letter) ? read_format(text, expansion_of(letter), reading) : NULL;
    }
}

static const char *read_format(const char *text, const char *format, Reading *reading) {
    for (; text && *format; format++) {
        if (isspace(*format)) {
            while (isspace(*text))
                text++;
        } else if (*format != '%') {
            text = *text == *format ? text + 1 : NULL;
        } else {
            format += 1 + strspn(format + 1, "_-0^#EO");
            text = read_conversion(text, *format, reading);
        }
    }
    return text;
}

char *strptime(const char *text, const char *format, struct tm *date) {
    Reading reading = {date};
    text = read_format(text, format, &reading);
    if (text && reading.is_12_hour)
        date->tm_hour = date->tm_hour % 12 + 12 * reading.is_afternoon;
    if (!text || !reading.changes_date)
        return (char *)text;
    struct tm day = {.tm_year = date->tm_year};
    int goes_by_year = reading.has_day_of_year && !reading.has_day;
    day.tm_mon = goes_by_year ? 0 : date->tm_mon;
    day.tm_mday = goes_by_year ? date->tm_yday + 1 : date->tm_mday;
    timegm(&day);
    if (goes_by_year) {
        date->tm_mon = day.tm_mon;
        date->tm_mday = day.tm_mday;
    }
    if (!reading.has_weekday)
        date->tm_wday = day.tm_wday;
    if (!reading.has_day_of_year)
        date->tm_yday = day.tm_yday;
    return (char *)text;
}
