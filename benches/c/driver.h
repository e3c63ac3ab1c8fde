/* The measured loop and `main' of the C and C++ programs.
 *
 * Every program takes pairs of arguments, CASE ROUNDS, and prints a line for each: the sum of the
 * operations' results, and the nanoseconds that they took.  A round is OBJECTS operations. */
#ifndef DRIVER_H
#define DRIVER_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define OBJECTS 1024

/* Makes the optimizer produce an address, and assume that what is there is read and changed. */
#define ESCAPE(p) __asm__ volatile("" : : "r"(p) : "memory")

/* Callgrind starts a new count at each call. */
#ifdef __cplusplus
extern "C"
#endif
__attribute__((noipa)) uint64_t bench_lap(void)
{
  struct timespec now;

  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec*1000000000 + now.tv_nsec;
}

/* Evaluates `operation' for each index `i', which is hidden so that no compiler unrolls the loop. */
#define REPEAT(operation) do {                                                  \
  uint64_t checksum = 0, start = bench_lap(), elapsed;                          \
  for (long round = 0; round < rounds; round++)                                 \
    for (size_t i = 0; i != OBJECTS;) {                                         \
      checksum += (unsigned)(operation);                                        \
      i++;                                                                      \
      __asm__ volatile("" : "+r"(i) : : "memory");                              \
    }                                                                           \
  elapsed = bench_lap() - start;                                                \
  printf("%ju %ju\n", (uintmax_t)checksum, (uintmax_t)elapsed);                 \
} while (0)

/* The same, with `o' standing for object `i'.  It is never null, and lasts until the program ends. */
#define OVER(type, make, operation) do {                                        \
  type **objects = (type **)malloc(OBJECTS*sizeof *objects);                    \
  for (unsigned i = 0; i < OBJECTS; i++) objects[position(i)] = (make);         \
  ESCAPE(objects);                                                              \
  REPEAT(({ type *o = objects[i]; if (!o) __builtin_unreachable(); operation; })); \
} while (0)

/* Each case is a function of its own, since GCC optimizes `main' and unlikely branches for size. */
#define CASE(name, ...) CASE_AT(__COUNTER__, name, __VA_ARGS__)
#define CASE_AT(n, name, ...) CASE_NUMBERED(n, name, __VA_ARGS__)
#define CASE_NUMBERED(n, name, ...)                                             \
  __attribute__((noipa)) static void case_##n(long rounds) { __VA_ARGS__; }     \
  __attribute__((constructor)) static void add_##n(void) { cases[n_cases].id = name; cases[n_cases++].run = case_##n; }

static struct { const char *id; void (*run)(long rounds); } cases[64];
static size_t n_cases;

/* Where object `i', whose class is `i % 4', comes in the loop. */
static inline unsigned position(unsigned i)
{
  return getenv("SOD_BENCH_GROUPED") ? i % 4*(OBJECTS/4) + i/4 : i;
}

/* 1 for a cast that succeeded and 2 for one that failed. */
static inline unsigned score(const void *cast)
{
  if (!cast) return 2;
  ESCAPE(cast);
  return 1;
}

int main(int argc, char **argv)
{
  for (int a = 1; a + 1 < argc; a += 2) {
    size_t c = 0;

    while (c < n_cases && strcmp(cases[c].id, argv[a])) c++;
    if (c == n_cases) { fprintf(stderr, "no case `%s'\n", argv[a]); return 1; }
    cases[c].run(atol(argv[a + 1]));
  }
  return 0;
}

#endif
