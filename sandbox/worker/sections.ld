/* Few programs need libm's functions, so they go last: then all the rest fits in layout_code's huge
   page. The files of fenv.h, which every run calls, have other names. */
SECTIONS {
    .libm : {
        *libm.a:[eksw]_*.o(.text .text.* .rodata .rodata.*)
        *libm-*.a:[eksw]_*.o(.text .text.* .rodata .rodata.*)
    }
} INSERT AFTER .gcc_except_table;
