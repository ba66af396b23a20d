// Jumps between functions (C17 7.13).
#pragma once

typedef struct __jmp_buf_tag {
    long __state[25];
} jmp_buf[1];
typedef struct __jmp_buf_tag sigjmp_buf[1];

int setjmp(jmp_buf place);
int _setjmp(jmp_buf place);
int sigsetjmp(sigjmp_buf place, int saves_mask);
void longjmp(jmp_buf place, int value) __attribute__((__noreturn__));
void _longjmp(jmp_buf place, int value) __attribute__((__noreturn__));
void siglongjmp(sigjmp_buf place, int value) __attribute__((__noreturn__));
