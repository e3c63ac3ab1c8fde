/* Our C cases, and the keyword parser that a C programmer would write by hand. */
#include "classes.h"
#include "driver.h"

static void *mixed(unsigned i, const SodClass *view)
{
  const SodClass *const leaves[] = { K1__class, K2__class, K3__class, K4__class };

  return sod_convert(view, sod_make(leaves[i % 4], KWARGS(K(value, i))));
}
CASE("primary", OVER(Base, mixed(i, Base__class), Base_get(o)))
CASE("secondary", OVER(Side, mixed(i, Side__class), Side_weigh(o)))

static inline unsigned make_and_drop(unsigned i)
{
  Point *p = sod_make(Point__class, KWARGS(K(x, i) K(y, 2u) K(z, 3u)));
  unsigned sum = p->point.x + p->point.y + p->point.z;

  sod_destroy(p);
  return sum;
}
CASE("make", REPEAT(make_and_drop(i)))

#define frame_KWSET(_) _(unsigned, width, 0) _(unsigned, height, 0) _(unsigned, colour, 0) _(unsigned, border, 0)
KWSET_STRUCT(frame);
static KWSET_PARSEFN(frame)

__attribute__((noipa)) static unsigned with_set(KWTAIL)
{
  KWPARSE(frame);
  return kw.width + 2*kw.height + 4*kw.colour + 8*kw.border;
}

__attribute__((noipa)) static unsigned with_strcmp(const char *name, ...)
{
  unsigned width = 0, height = 0, colour = 0, border = 0;
  va_list ap;

  va_start(ap, name);
  for (; name; name = va_arg(ap, const char *)) {
    if (!strcmp(name, "width")) width = va_arg(ap, unsigned);
    else if (!strcmp(name, "height")) height = va_arg(ap, unsigned);
    else if (!strcmp(name, "colour")) colour = va_arg(ap, unsigned);
    else if (!strcmp(name, "border")) border = va_arg(ap, unsigned);
    else abort();
  }
  va_end(ap);
  return width + 2*height + 4*colour + 8*border;
}

#define FOUR KWARGS(K(width, (unsigned)i) K(height, 2u) K(colour, 3u) K(border, 4u))
CASE("keyword-set", REPEAT(with_set(FOUR)))
CASE("keyword-message", OVER(Point, SOD_MAKE(Point, NO_KWARGS), Point_frame(o, FOUR)))
CASE("strcmp", REPEAT(with_strcmp(FOUR)))
