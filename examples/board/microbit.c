/* The start-up and the UART of a BBC micro:bit: a Cortex-M0 with 16 KB of RAM. */
#include "board.h"

#define UART(offset) (*(volatile uint32_t *)(0x40002000 + (offset)))
enum {
    START_RECEIVING = 0x000,
    START_SENDING = 0x008,
    HAS_RECEIVED = 0x108,
    HAS_SENT = 0x11C,
    ENABLE = 0x500,
    SENDING_PIN = 0x50C,
    RECEIVING_PIN = 0x514,
    RECEIVED = 0x518,
    TO_SEND = 0x51C,
    BAUD_RATE = 0x524
};
enum { ENABLED = 4, BAUD_115200 = 0x01D7E000, PAINT = 0xC0FFEE };

extern uint32_t zeroed_start[], stack_bottom[], stack_top[];

int uart_read(void *context) {
    (void)context;
    while (!UART(HAS_RECEIVED)) {
    }
    UART(HAS_RECEIVED) = 0;
    return (uint8_t)UART(RECEIVED);
}

void uart_write(void *context, uint8_t byte) {
    (void)context;
    UART(HAS_SENT) = 0;
    UART(TO_SEND) = byte;
    while (!UART(HAS_SENT)) {
    }
}

void restart(void) {
    volatile uint32_t *reset_control = (volatile uint32_t *)0xE000ED0C;
    for (;;) {
        *reset_control = 0x05FA0004;
    }
}

int stack_used(void) {
    const uint32_t *word = stack_bottom;
    while (*word == PAINT) {
        word++;
    }
    return 4 * (stack_top - word);
}

static void start(void) {
    for (volatile uint32_t *word = zeroed_start; (uintptr_t)word < (uintptr_t)stack_top - 128;
         word++) {
        *word = word < stack_bottom ? 0 : PAINT;
    }
    UART(ENABLE) = ENABLED;
    UART(SENDING_PIN) = 24;
    UART(RECEIVING_PIN) = 25;
    UART(BAUD_RATE) = BAUD_115200;
    UART(START_RECEIVING) = 1;
    UART(START_SENDING) = 1;
    main();
    restart();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {start, restart, restart}};
