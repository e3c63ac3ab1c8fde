/* Assertions and traces for the test programs. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : FAIL(#condition))
#define FAIL(text)                                                            \
  (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, text), exit(1))

/* One file of each program defines this. */
extern char trace[1024];

#define NOTE(word) ((void)strcat(strcat(trace, *trace ? " " : ""), word))

/* Checks, and forgets, the words noted so far. */
#define TRACED(words)                                                         \
  (strcmp(trace, words) == 0 ? (void)(*trace = 0) : FAIL(trace))
