/* The private functions that read variable arguments for Rust. */

#include <sod/sod.h>

#include "check.h"

/* One keyword of each kind, indexed by kind. */
enum { KINDS = SOD__KIND_POINTER + 1 };
static struct sod__keyword table[KINDS];
#define VALUE(kind, type) (*(type const *)table[SOD__KIND_##kind].value)

static void parse(const char *message, ...)
{
  static const char *const names[KINDS] =
    { "none", "i8", "i16", "i32", "i64", "f", "f64", "p" };
  int kind;
  va_list ap;

  for (kind = 0; kind < KINDS; kind++) {
    table[kind].name = names[kind];
    table[kind].kind = kind;
    table[kind].value = 0;
  }
  va_start(ap, message);
  sod__parse_keywords(SodClass__class, message, table, KINDS, ap);

  /* This would run off the end if the first call had consumed `ap'. */
  sod__parse_keywords(SodClass__class, message, table, KINDS, ap);
  va_end(ap);
}

static void kinds(void)
{
  sod__int64 big = -((sod__int64)5 << 40);
  char name[] = "f64";
  int kind;

  parse("a.m", KWARGS(K(i32, 1) K(p, "text") K(i8, -3) K(i16, -300)
                      K(i64, big) K(f, 1.5f) K(i32, 70000)));
  CHECK(VALUE(INT8, signed char) == -3 && VALUE(INT16, short) == -300);
  CHECK(VALUE(INT32, int) == 70000 && VALUE(INT64, sod__int64) == big);
  CHECK(VALUE(FLOAT, float) == 1.5f && SAME(VALUE(POINTER, char *), "text"));
  CHECK(!table[SOD__KIND_NONE].value && !table[SOD__KIND_DOUBLE].value);

  parse("a.m", name, 2.25, KWARGS(K(i8, 200) K(i16, 60000)));
  CHECK(VALUE(DOUBLE, double) == 2.25 && VALUE(INT8, unsigned char) == 200);
  CHECK(VALUE(INT16, unsigned short) == 60000);
  CHECK(table[SOD__KIND_DOUBLE].value == &table[SOD__KIND_DOUBLE].scratch);

  parse("a.m", NO_KWARGS);
  for (kind = 0; kind < KINDS; kind++) CHECK(!table[kind].value);
  CHECK(sizeof(table->scratch) == 8);
  CHECK(offsetof(struct sod__keyword, scratch) % SOD__ALIGNOF(sod__int64) == 0);
}

static const int four = 4;
static const struct kwval pairs[] =
  { { "i32", &four }, { "none", &four }, { "other", 0 } };
static const struct kwtab two_pairs = { pairs, 2 };
static const struct kwval nested_pairs[] = { { "kw.tab", &two_pairs } };

static void vectors(void)
{
  parse("a.m", KWARGS(K(i32, 1) K_TAB(nested_pairs, 1)));
  CHECK(table[SOD__KIND_INT32].value == &four);
  CHECK(table[SOD__KIND_NONE].value == &four);
  parse("a.m", KWARGS(K_TAB(pairs, 2) K(i32, 1)));
  CHECK(VALUE(INT32, int) == 1);
}

static void parse_once(int unused, ...)
{
  va_list ap;

  va_start(ap, unused);
  sod__parse_keywords(SodClass__class, "a.m", table, KINDS, ap);
  va_end(ap);
}

static void forwarded_tails(int size, ...)
{
  struct kwval v[1];
  va_list ap, copy, *address = &copy;

  va_start(ap, size);
  SOD__VA_COPY(copy, ap);
  parse_once(0, KWARGS(K(i32, 0) K_VALIST(ap) K(f64, 7.0)));
  CHECK(VALUE(INT32, int) == size && VALUE(DOUBLE, double) == 7.0);
  v[0].kw = "kw.valist";
  v[0].val = &address;
  parse_once(0, KWARGS(K(i32, 0) K_TAB(v, 1)));
  CHECK(VALUE(INT32, int) == size && VALUE(DOUBLE, double) == 3.0);
  va_end(copy);
  va_end(ap);
}

static void unknown_keywords(void)
{
  static char message[2000], truncated[300];

  CHECK_UNKNOWN("SodClass:a.m", "i", parse("a.m", KWARGS(K(i, 1))));
  CHECK_UNKNOWN("SodClass:a.m", "i321", parse("a.m", KWARGS(K(i321, 1))));
  CHECK_UNKNOWN("SodClass:b.n", "none", parse("b.n", KWARGS(K(none, 1))));
  CHECK_UNKNOWN("SodClass:a.m", "other", parse("a.m", KWARGS(K_TAB(pairs, 3))));

  memset(message, 'm', sizeof(message) - 1);
  sprintf(truncated, "SodClass:%.255s", message);
  CHECK_UNKNOWN(truncated, "x", parse(message, KWARGS(K(x, 1))));
}

static void add_first(void *sum, va_list ap) { *(int *)sum += va_arg(ap, int); }

static int first_twice(int sum, ...)
{
  va_list ap;

  va_start(ap, sum);
  sod__with_va_copy(ap, add_first, &sum);
  sod__with_va_copy(ap, add_first, &sum);
  va_end(ap);
  return sum;
}

int main(void)
{
  kinds();
  vectors();
  forwarded_tails(12, KWARGS(K(f64, 3.0) K(i32, 12)));
  unknown_keywords();
  CHECK(first_twice(100, 10, 1) == 120);
  puts("ok");
  return 0;
}
