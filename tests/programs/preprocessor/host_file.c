#include "/etc/passwd" // error: neither built in nor among the files sent
