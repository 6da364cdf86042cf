// Calls between Scheme and C on x86-64. A section of their own keeps them out of other programs.

.section .text.hoist_foreign, "ax", @progbits

routine hoist_call_c
    // Debuggers allow only such a frame to join two stacks.
    .cfi_signal_frame
    open_frame
    mov [{state} + {allocation}], r15
    mov [{state} + {c_caller}], rbp
    mov rsp, [{state} + {c_stack}]
    // A variadic function must be told how many float registers may hold arguments.
    mov eax, 8
    call [{state} + {c_function}]
    mov qword ptr [{state} + {c_caller}], 0
    mov r15, [{state} + {allocation}]
    leave
    .cfi_restore_state
    ret
end hoist_call_c

// A trampoline jumps here with its index in r10. Scheme preserves no register.
routine hoist_callback
    sub rsp, {frame_stack} - 8
    .cfi_adjust_cfa_offset {frame_stack} - 8
    mov rax, fs:0
    cmp rax, [{state} + {thread}]
    jne 2f
    mov rax, [{state} + {c_caller}]
    test rax, rax
    jz 2f
    .cfi_remember_state
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
    movsd [rsp + 8 * \number], xmm\number
    .endr
    mov [rsp + {frame_integers}], rdi
    mov [rsp + {frame_integers} + 8], rsi
    mov [rsp + {frame_integers} + 16], rdx
    mov [rsp + {frame_integers} + 24], rcx
    mov [rsp + {frame_integers} + 32], r8
    mov [rsp + {frame_integers} + 40], r9
    mov rcx, [{state} + {c_stack}]
    mov [rsp + {frame_saved}], rbp
    mov [rsp + {frame_saved} + 8], r15
    mov [rsp + {frame_saved} + 16], rax
    mov [rsp + {frame_saved} + 24], rcx
    mov [rsp + {frame_saved} + 32], rbx
    mov [rsp + {frame_saved} + 40], r12
    mov [rsp + {frame_saved} + 48], r13
    mov [rsp + {frame_saved} + 56], r14
    mov [{state} + {c_stack}], rsp
    mov qword ptr [{state} + {c_caller}], 0
    mov r15, [{state} + {allocation}]
    imul rdx, r10, {one}
    imul rcx, rsp, {one}
    mov rbp, rax
    mov rsp, rax
    .cfi_def_cfa rbp, 16
    .cfi_offset rbp, -16
    mov rdi, [{state} + {dispatcher}]
    mov esi, 2 * {one}
    mov eax, [rdi + {code}]
    call rax
    mov rsp, [{state} + {c_stack}]
    .cfi_restore_state
    mov [{state} + {allocation}], r15
    mov rbp, [rsp + {frame_saved}]
    mov r15, [rsp + {frame_saved} + 8]
    mov rax, [rsp + {frame_saved} + 16]
    mov rcx, [rsp + {frame_saved} + 24]
    mov rbx, [rsp + {frame_saved} + 32]
    mov r12, [rsp + {frame_saved} + 40]
    mov r13, [rsp + {frame_saved} + 48]
    mov r14, [rsp + {frame_saved} + 56]
    mov [{state} + {c_caller}], rax
    mov [{state} + {c_stack}], rcx
    mov rax, [rsp]
    movq xmm0, rax
    add rsp, {frame_stack} - 8
    ret
2:  call {refuse_callback}
end hoist_callback

.text
