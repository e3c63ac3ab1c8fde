/* What Rust defines for `shape.rs', as far as a subclass in C needs it. */

#include "api/shape.h"
#include "check.h"

const struct SodClass__ilayout Shape__classobj = { { { &SodClass__vtable_obj.cls, {
  "Shape", "shape", 0, 0, 0, 0, 0, 0, 0, 0, Shape__class, 0, 0, 0, 0, 0
} } } };

void Shape__sod_default_0__width(void *out) { *(int32_t *)out = 7; }
void Shape__sod_default_1__scale(void *out) { NOTE("default"); *(int32_t *)out = 2; }

void Shape__sod_slot_shape__sides(void *slot, Shape *me, const struct sod__initarg *args)
  { (void)me; (void)args; NOTE("sides"); *(uint8_t *)slot = 3; }

void Shape__sod_slot_shape__area(void *slot, Shape *me, const struct sod__initarg *args)
{
  NOTE(args[0].supplied ? "scaled-area" : "area");
  CHECK(!*(int32_t *)slot);
  *(int32_t *)slot = me->shape.sides * *(const int32_t *)args[0].value;
}

void Shape__sod_take_4__state(void *out, void *value, int *moved, int last)
{
  CHECK(last && *moved == !out);
  if (out) *(void **)out = *(void **)value;
  *moved = 1;
}

void Shape__sod_blank_shape__cache(void *slot) { NOTE("blank"); *(void **)slot = 0; }
void Shape__sod_init(Shape *me, const struct sod__initarg *args) { (void)me; (void)args; NOTE("init"); }
void Shape__sod_teardown(Shape *me) { (void)me; NOTE("teardown"); }
void Shape__sod_drop(Shape *me) { NOTE((const char *)me->shape.state); }

int32_t Shape__method_shape__draw(const Shape *me, struct Shape__suppliedp_shape__draw suppliedp,
                                  int32_t (*next_method)(const Shape *, const void *, uint64_t, FILE *),
                                  const void *keys, uint64_t n, FILE *file, int32_t width)
{
  (void)me; (void)next_method; (void)keys; (void)file;
  return width + (int32_t)n + 100*suppliedp.width;
}
