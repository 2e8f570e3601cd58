/* What the fixtures need of the hardware. */
#include <stdint.h>

int uart_read(void *context);
void uart_write(void *context, uint8_t byte);
void restart(void);
/* The most bytes of stack that have been in use. */
int stack_used(void);
int main(void);
