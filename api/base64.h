// Base64, for the bytes that JSON cannot carry.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

void append_base64(Buffer *text, Bytes bytes);
// Takes either alphabet, white space and missing padding. False for anything else.
bool decode_base64(Arena *arena, Bytes text, Bytes *bytes);
