/* Few programs need libm, so it goes last: then all the rest fits in layout_code's huge page. */
SECTIONS {
    .libm : { *libm.a:*(.text .text.* .rodata .rodata.*) *libm-*.a:*(.text .text.* .rodata .rodata.*) }
} INSERT AFTER .gcc_except_table;
