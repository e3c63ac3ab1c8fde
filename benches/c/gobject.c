/* The GObject peer, without the argument checks that its public functions usually make. */
#include <glib-object.h>

#include "driver.h"

typedef struct { GObject parent; unsigned value; } Base;
typedef struct { GObjectClass parent; unsigned (*get)(Base *); } BaseClass;
typedef struct { GTypeInterface parent; unsigned (*weigh)(Base *); } SideInterface;

static GType side, other, levels[32], near[4], far[4];

static unsigned get1(Base *o) { return o->value + 1; }
static unsigned get2(Base *o) { return o->value + 2; }
static unsigned get3(Base *o) { return o->value + 3; }
static unsigned get4(Base *o) { return o->value + 4; }
static unsigned (*methods[4])(Base *) = { get1, get2, get3, get4 };

static void init_leaf(gpointer class, gpointer k) { ((BaseClass *)class)->get = methods[GPOINTER_TO_INT(k)]; }
static void init_side(gpointer table, gpointer k) { ((SideInterface *)table)->weigh = methods[GPOINTER_TO_INT(k)]; }

static GType derive(GType parent, const char *stem, int k, GClassInitFunc init)
{
  GTypeInfo info = {
    .class_size = sizeof(BaseClass), .class_init = init, .class_data = GINT_TO_POINTER(k), .instance_size = sizeof(Base)
  };
  char name[32];

  snprintf(name, sizeof name, "%s%d", stem, k);
  return g_type_register_static(parent, name, &info, 0);
}

static GType leaf(GType parent, const char *stem, int k)
{
  GInterfaceInfo info = { .interface_init = init_side, .interface_data = GINT_TO_POINTER(k) };
  GType type = derive(parent, stem, k, init_leaf);

  g_type_add_interface_static(type, side, &info);
  return type;
}

static Base *make(GType type, unsigned value)
{
  Base *o = g_object_new(type, NULL);

  o->value = value;
  return o;
}

#define MIXED(leaves, operation) OVER(Base, make(leaves[i % 4], i), operation)
CASE("class", MIXED(near, G_TYPE_INSTANCE_GET_CLASS(o, levels[0], BaseClass)->get(o)))
CASE("interface", MIXED(near, G_TYPE_INSTANCE_GET_INTERFACE(o, side, SideInterface)->weigh(o)))

#define CAST(name, leaves, type) CASE(name, MIXED(leaves, score(G_TYPE_CHECK_INSTANCE_TYPE(o, type) ? o : NULL)))
CAST("2/down", near, levels[1])
CAST("2/exact", near, near[0])
CAST("2/cross", near, side)
CAST("2/failed", near, other)
CAST("32/down", far, levels[31])
CAST("32/exact", far, far[0])
CAST("32/cross", far, side)
CAST("32/failed", far, other)

typedef struct { GObject parent; unsigned coordinates[3]; } Point;
static GType point;

static void set_coordinate(GObject *o, guint id, const GValue *value, GParamSpec *spec)
{
  (void)spec;
  ((Point *)o)->coordinates[id - 1] = g_value_get_uint(value);
}

static void init_point(gpointer class, gpointer data)
{
  static const char *const names[] = { "x", "y", "z" };

  (void)data;
  G_OBJECT_CLASS(class)->set_property = set_coordinate;
  for (guint n = 0; n < 3; n++)
    g_object_class_install_property(class, n + 1,
      g_param_spec_uint(names[n], NULL, NULL, 0, G_MAXUINT, 0, G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
}

static inline unsigned make_and_drop(unsigned i)
{
  Point *p = g_object_new(point, "x", i, "y", 2u, "z", 3u, NULL);
  unsigned sum = p->coordinates[0] + p->coordinates[1] + p->coordinates[2];

  g_object_unref(p);
  return sum;
}
CASE("make", REPEAT(make_and_drop(i)))

__attribute__((constructor)) static void register_types(void)
{
  side = g_type_register_static_simple(G_TYPE_INTERFACE, "Side", sizeof(SideInterface), NULL, 0, NULL, 0);
  for (int n = 0; n < 32; n++) levels[n] = derive(n ? levels[n - 1] : G_TYPE_OBJECT, "Level", n, NULL);
  other = derive(levels[0], "Other", 0, NULL);
  for (int k = 0; k < 4; k++) {
    near[k] = leaf(levels[1], "Near", k);
    far[k] = leaf(levels[31], "Far", k);
  }
  point = g_type_register_static_simple(G_TYPE_OBJECT, "Point", sizeof(GObjectClass), init_point, sizeof(Point), NULL, 0);
}
