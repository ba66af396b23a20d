// Network byte order and dotted addresses, which need no network.
#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

uint16_t htons(uint16_t value) {
    return value << 8 | value >> 8;
}

uint16_t ntohs(uint16_t value) {
    return htons(value);
}

uint32_t htonl(uint32_t value) {
    return __builtin_bswap32(value);
}

uint32_t ntohl(uint32_t value) {
    return htonl(value);
}

// One to four numbers, of which the last fills the bytes that are left.
in_addr_t inet_addr(const char *text) {
    uint32_t address = 0;
    for (int shift = 24; shift >= 0 && isdigit(*text); shift -= 8) {
        char *end;
        unsigned long part = strtoul(text, &end, 0);
        if (*end != '.')
            return (*end && !isspace(*end)) || part >> shift > 255 ? INADDR_NONE
                                                                   : htonl(address | part);
        if (part > 255)
            break;
        address |= part << shift;
        text = end + 1;
    }
    return INADDR_NONE;
}

char *inet_ntoa(struct in_addr address) {
    static char text[INET_ADDRSTRLEN];
    const unsigned char *bytes = (const unsigned char *)&address;
    sprintf(text, "%d.%d.%d.%d", bytes[0], bytes[1], bytes[2], bytes[3]);
    return text;
}
