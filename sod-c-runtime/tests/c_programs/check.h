/* Assertions for the test programs, each of which is one file. */

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sod/keyword.h>

#define CHECK(condition) check(!!(condition), #condition, __LINE__)
#define SAME(a, b) (strcmp(a, b) == 0)

static void check(int holds, const char *condition, int line)
{
  if (holds) return;
  fprintf(stderr, "line %d: failed: %s\n", line, condition);
  exit(1);
}

static jmp_buf escape;
static char unknown_set[1024], unknown_name[64];

static void jumping_hook(const char *set, const char *kw)
{
  strcpy(unknown_set, set);
  strcpy(unknown_name, kw);
  longjmp(escape, 1);
}

/* Checks that `call' reports the keyword `name' as unknown in `set'. */
#define CHECK_UNKNOWN(set, name, call) do {                                   \
    kw_unkhook = jumping_hook;                                                \
    if (!setjmp(escape)) { call; CHECK(!"the keyword was accepted"); }        \
    kw_unkhook = kw_defunknown;                                               \
    CHECK(SAME(unknown_set, set));                                            \
    CHECK(SAME(unknown_name, name));                                          \
  } while (0)
