// The runtime's routines for x86-64.
//
// Cranelift's Tail convention passes arguments in rdi, rsi, rdx, rcx, r8 and r9. r15 is the allocation
// pointer, and a result is in rax. Compiled code keeps nothing in any other register across a call
// of Scheme, so a continuation holds no registers.

.macro push_word operand
    push \operand
    .cfi_adjust_cfa_offset 8
.endm

.macro pop_word operand
    pop \operand
    .cfi_adjust_cfa_offset -8
.endm

.macro open_frame
    .cfi_remember_state
    push_word rbp
    .cfi_rel_offset rbp, 0
    mov rbp, rsp
    .cfi_def_cfa_register rbp
.endm

// Makes a frame, and calls a C function with its address, preserving every register.
.macro call_preserving function
    open_frame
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
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop \register
    .endr
    pop rbp
    .cfi_restore_state
.endm

// Replaces the stack with the frames of the chunk in rdi. Leaves their first record in r9 and r8.
.macro reinstate
    mov rdx, [rdi + {chunk_link}]
    mov rcx, [rdx + {chunk_start}]
    mov rsp, [rdi + {chunk_start}]
    mov [{state} + {link}], rdx
    lea rdx, [rip + hoist_to_underflow]
    mov [rcx + 8], rdx
    sub rcx, rsp
    copy_frames rsp, rdi+{chunk_frames}
.endm

// Copies rcx bytes, a positive multiple of 16. Wider loads would wait for recent narrow stores.
.macro copy_frames to, from
9:  mov r8, [\from + rcx - 8]
    mov r9, [\from + rcx - 16]
    mov [\to + rcx - 8], r8
    mov [\to + rcx - 16], r9
    sub rcx, 16
    jnz 9b
.endm

.text

routine hoist_enter
    .cfi_undefined rip
    and rsp, -16
    mov [{state} + {c_stack}], rsp
    jmp hoist_restart
end hoist_enter

routine hoist_restart
    .cfi_undefined rip
    mov r15, [{state} + {allocation}]
    movabs rsp, {base}
    xor ebp, ebp
    mov rax, rdi
    mov rdi, rsi
    xor esi, esi
    call rax
    ud2
end hoist_restart

routine hoist_collect
    mov [{state} + {allocation}], r15
    call_preserving {collect}
    mov r15, [{state} + {allocation}]
    ret
end hoist_collect

routine hoist_remember
    push_word rax
    push_word rcx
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
2:  pop_word rcx
    pop_word rax
    ret
    .cfi_adjust_cfa_offset 16
3:  call_preserving {drain_buffer}
    jmp 2b
end hoist_remember

routine hoist_watermark
    .cfi_def_cfa_offset 0
    behind_watermark 16
landing hoist_to_watermark
    movabs r11, {base}
    sub r11, rsp
    shr r11, {window_shift}
    shl r11, 3
    add r11, [{state} + {displaced}]
    jmp [r11]
end hoist_watermark

routine hoist_capture
    push_word rbp
    .cfi_remember_state
    mov rdx, [{state} + {link}]
    mov rcx, [rdx + {chunk_start}]
    sub rcx, rsp
    jz .Lcapture_nothing
    cmp rcx, {shallow}
    ja .Lcapture_slowly
    cmp r15, {nursery_limit}
    ja .Lcapture_slowly
    imul rax, rcx, {header_per_byte}
    add rax, {empty_header}
    mov [r15], rax
    mov rax, rdx
    lea rdx, [r15 + {object_tag}]
    mov [rdx + {chunk_link}], rax
    mov [rdx + {chunk_start}], rsp
    mov [{state} + {link}], rdx
    lea r15, [rdx + rcx + {chunk_frames}]
    copy_frames rdx+{chunk_frames}, rsp
    add rsp, 16
    .cfi_def_cfa_offset 0
    in_chunk 6, 0
    in_chunk 16, 8
    mov esi, {one}
    mov eax, [rdi + {code}]
    call rax
    // The frames are still on the stack, but for their first record.
    mov rdi, [{state} + {link}]
    mov rdx, [rdi + {chunk_link}]
    mov [{state} + {link}], rdx
    .cfi_undefined rip
    mov rbp, [rdi + {chunk_frames}]
    push qword ptr [rdi + {chunk_frames} + 8]
    ret
.Lcapture_slowly:
    .cfi_restore_state
    mov [{state} + {allocation}], r15
    mov rsi, rdi
    mov rdi, rsp
    call {capture}
    mov r15, [{state} + {allocation}]
    mov rdi, rax
    mov rdx, [{state} + {link}]
    // An empty stack needs no new chunk, which keeps a loop through call/cc in constant space.
.Lcapture_nothing:
    pop_word rbp
    mov esi, {one}
    mov eax, [rdi + {code}]
    jmp rax
end hoist_capture

// A debugger cannot follow frames into the heap, so its backtrace ends at this and the jumps.
routine hoist_underflow
    .cfi_undefined rip
landing hoist_to_underflow
    mov rdi, [{state} + {link}]
.Lreturn_to_chunk:
    reinstate
    add rsp, 16
    mov rbp, r9
    jmp r8
end hoist_underflow

routine hoist_resume
    .cfi_undefined rip
    mov rax, rsi
    cmp rdi, [{state} + {link}]
    jne .Lreturn_to_chunk
    // Return as the oldest frame would have.
    mov rcx, [rdi + {chunk_start}]
    lea rsp, [rcx + 8]
    ret
end hoist_resume

routine hoist_within
    .cfi_undefined rip
    mov [{state} + {link}], rdi
    mov rcx, [rdi + {chunk_start}]
    lea rsp, [rcx + 16]
    lea rcx, [rip + hoist_to_underflow]
    push rcx
    mov rdi, rsi
    xor esi, esi
    mov eax, [rdi + {code}]
    jmp rax
end hoist_within

// A mark is the address of the receiver's record, which is aligned and so looks like a fixnum.
routine hoist_mark
    open_frame
    lea rdx, [rsp - 16]
    mov esi, {one}
    mov eax, [rdi + {code}]
    call rax
    pop rbp
    .cfi_restore_state
    ret
end hoist_mark

routine hoist_escape
    .cfi_undefined rip
    mov r10, rdi
    mov rdx, [{state} + {link}]
    cmp r10, [rdx + {chunk_start}]
    jb 3f
2:  mov rdi, rdx
    mov rdx, [rdi + {chunk_link}]
    cmp r10, [rdx + {chunk_start}]
    jae 2b
    reinstate
3:  lea rsp, [r10 + 16]
    pop rbp
    mov rdi, rsi
    xor esi, esi
    mov eax, [rdi + {code}]
    jmp rax
end hoist_escape

routine hoist_uncaught
    open_frame
    mov [{state} + {allocation}], r15
    mov rdx, rsi
    mov rsi, rdi
    mov rdi, rbp
    call {uncaught}
    ud2
end hoist_uncaught
