#include <sod/sod.h>

void note(const char *event, int value);
void *token_new(int number);
void token_free(void *token);
