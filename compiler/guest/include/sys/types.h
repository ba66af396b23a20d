// POSIX's and BSD's integer types.
#pragma once

#include <bits/ids.h>
#include <bits/offset.h>
#include <bits/signed_widths.h>
#include <bits/sigset.h>
#include <bits/size.h>
#include <bits/timeval.h>
#include <endian.h>

typedef unsigned long dev_t, ino_t, nlink_t;
typedef long blksize_t, blkcnt_t;
typedef unsigned int id_t;
typedef int key_t;
typedef char *caddr_t;
typedef unsigned char u_char, u_int8_t, __uint8_t;
typedef unsigned short u_short, ushort, u_int16_t, __uint16_t;
typedef unsigned int u_int, uint, u_int32_t, __uint32_t;
typedef unsigned long u_long, ulong, u_int64_t, __uint64_t;
typedef int __int32_t;
typedef long __int64_t;
