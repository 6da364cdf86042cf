// The runtime's routines for x86-64.
//
// Cranelift's Tail convention passes arguments in rdi, rsi, rdx, rcx, r8 and r9, and preserves rbx
// and r12 to r14. r15 is the allocation pointer. Any other register but r11 may hold a result.

.macro routine name
    .globl \name
    .type \name, @function
    .p2align 4
\name:
.endm

.macro end name
    .size \name, . - \name
.endm

// Makes a frame, and calls a C function with its address, preserving every register.
.macro call_preserving function
    push rbp
    mov rbp, rsp
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push \register
    .endr
    sub rsp, 16 * 16 + 8
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps [rsp + 16 * \number], xmm\number
    .endr
    mov rdi, rbp
    call \function
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps xmm\number, [rsp + 16 * \number]
    .endr
    add rsp, 16 * 16 + 8
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rbp
    pop \register
    .endr
.endm

// Makes a frame that holds the callee-saved registers.
.macro push_registers
    push rbp
    mov rbp, rsp
    .irp register, r14, r13, r12, rbx
    push \register
    .endr
.endm

.macro pop_registers
    .irp register, rbx, r12, r13, r14, rbp
    pop \register
    .endr
.endm

// Loads the callee-saved registers from the chunk in rdi.
.macro load_registers
    mov rbx, [rdi + {chunk_registers}]
    mov r12, [rdi + {chunk_registers} + 8]
    mov r13, [rdi + {chunk_registers} + 16]
    mov r14, [rdi + {chunk_registers} + 24]
.endm

// Replaces the stack with the frames of the chunk in r11. Changes only rbp and rsp.
.macro reinstate
    mov rbp, [r11 + {chunk_link}]
    mov [rip + {link}], rbp
    mov rsp, [rbp + {chunk_start}]
    lea rbp, [rip + hoist_underflow]
    mov [rsp + 8], rbp
    mov rbp, rsp
    sub rbp, [r11 + {chunk_start}]
9:  push qword ptr [r11 + rbp + {chunk_frames} - 8]
    push qword ptr [r11 + rbp + {chunk_frames} - 16]
    sub rbp, 16
    jnz 9b
.endm

.text

routine hoist_enter
    mov r15, [{state} + {allocation}]
    movabs rsp, {base}
    xor ebp, ebp
    call rdi
    ud2
end hoist_enter

routine hoist_collect
    mov [{state} + {allocation}], r15
    call_preserving {collect}
    mov r15, [{state} + {allocation}]
    ret
end hoist_collect

routine hoist_remember
    push rax
    push rcx
    lea rcx, [rip + {filter}]
    mov eax, edi
    and eax, {filter_mask}
    cmp [rcx + rax], rdi
    je 2f
    mov [rcx + rax], rdi
    mov rax, [{state} + {remembered_next}]
    mov [rax], rdi
    add rax, 8
    mov [{state} + {remembered_next}], rax
    cmp rax, [{state} + {remembered_end}]
    je 3f
2:  pop rcx
    pop rax
    ret
3:  call_preserving {drain_buffer}
    jmp 2b
end hoist_remember

routine hoist_watermark
    movabs r11, {base}
    sub r11, rsp
    shr r11, {window_shift}
    shl r11, 3
    add r11, [rip + {displaced}]
    jmp [r11]
end hoist_watermark

routine hoist_capture
    push_registers
    mov [{state} + {allocation}], r15
    mov rdx, rdi
    mov rdi, rbp
    mov rsi, rsp
    call {capture}
    mov r15, [{state} + {allocation}]
    mov rdi, rax
    mov esi, {one}
    mov rdx, [rip + {link}]
.Lcall_in_chunk:
    mov rsp, [rdx + {chunk_start}]
    add rsp, 16
    xor ebp, ebp
    mov eax, [rdi + {code}]
    call rax
    // This is hoist_underflow, but ends in a return, as the processor expects after a call.
    mov r11, [rip + {link}]
    reinstate
    pop rbp
    ret
end hoist_capture

routine hoist_underflow
    mov r11, [rip + {link}]
.Lreturn_to_chunk:
    reinstate
    pop rbp
    pop r11
    jmp r11
end hoist_underflow

routine hoist_resume
    load_registers
    mov r11, rdi
    mov rax, rsi
    jmp .Lreturn_to_chunk
end hoist_resume

routine hoist_within
    load_registers
    mov [rip + {link}], rdi
    mov rdx, rdi
    mov rdi, rsi
    xor esi, esi
    jmp .Lcall_in_chunk
end hoist_within

// A mark is the stack pointer, which is aligned and so looks like a fixnum.
routine hoist_mark
    push_registers
    mov rdx, rsp
    mov esi, {one}
    mov eax, [rdi + {code}]
    call rax
    pop_registers
    ret
end hoist_mark

routine hoist_escape
    mov rax, [rip + {link}]
    cmp rdi, [rax + {chunk_start}]
    jb 3f
2:  mov r11, rax
    mov rax, [r11 + {chunk_link}]
    cmp rdi, [rax + {chunk_start}]
    jae 2b
    reinstate
3:  mov rsp, rdi
    pop_registers
    mov rdi, rsi
    xor esi, esi
    mov eax, [rdi + {code}]
    jmp rax
end hoist_escape

routine hoist_uncaught
    push rbp
    mov rbp, rsp
    mov [{state} + {allocation}], r15
    mov rdx, rsi
    mov rsi, rdi
    mov rdi, rbp
    call {uncaught}
end hoist_uncaught
