// Internet addresses as dotted text.
#pragma once

#include <netinet/in.h>

in_addr_t inet_addr(const char *text);
char *inet_ntoa(struct in_addr address);
