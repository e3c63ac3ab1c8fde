/* A bar chart, drawn by functions that take keyword arguments. */

#include <stdio.h>

#include <sod/keyword.h>

/* The keywords of `bar': type, name and default. */
#define bar_KWSET(_)                                                          \
  _(int, width, 20)                                                           \
  _(double, full, 100.0)                                                      \
  _(int, fill, '#')                                                           \
  _(const char *, unit, 0)
KWSET_STRUCT(bar);
static KWSET_PARSEFN(bar)

static KWCALL void bar(const char *label, double value, KWTAIL)
{
  int i;
  KWPARSE(bar);

  printf("%-6s [", label);
  for (i = 0; i < kw.width; i++)
    putchar(i < kw.width*value/kw.full ? kw.fill : ' ');
  putchar(']');
  if (kw.unit_suppliedp) printf(" %g %s", value, kw.unit);
  putchar('\n');
}

/* A wrapper with defaults of its own.  It passes its caller's keywords on
 * without knowing them, and they win because they come later. */
static KWCALL void gauge(const char *label, double value, ...)
{
  va_list ap;

  va_start(ap, value);
  bar(label, value, KWARGS(K(fill, '=') K(full, 8.0) K(unit, "bar") K_VALIST(ap)));
  va_end(ap);
}

int main(void)
{
  /* Keywords can be data too. */
  static const int narrow = 10, star = '*';
  static const struct kwval compact[] = { { "width", &narrow }, { "fill", &star } };

  bar("cpu", 35, NO_KWARGS);
  bar("disk", 384, KWARGS(K(unit, "GB") K(full, 512.0)));
  gauge("boiler", 6, NO_KWARGS);
  gauge("tyre", 2, KWARGS(K(full, 4.0)));
  bar("fan", 70, KWARGS(K_TAB(compact, 2) K(unit, "%")));
  return 0;
}
