// The version of glibc whose behaviour the library follows.
#pragma once

#define __GLIBC__ 2
#define __GLIBC_MINOR__ 36
#define __GLIBC_PREREQ(major, minor) ((major)*1000 + (minor) <= 2036)
#define __GNUC_PREREQ(major, minor) ((major)*1000 + (minor) <= __GNUC__ * 1000 + __GNUC_MINOR__)
