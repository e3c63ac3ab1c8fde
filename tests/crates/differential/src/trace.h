#ifndef TRACE_H
#define TRACE_H

#include <sod/sod.h>

void note(const char *label, long value);
void describe(const SodClass *k);

#endif
