/* <sod/sod.h> on the built-in classes.  Also valid C++. */

#include <sod/sod.h>

#include "check.h"

static void class_objects(void)
{
  const struct SodClass__islots *obj = &SodObject__class->cls;
  const struct SodClass__islots *cls = &SodClass__class->cls;

  CHECK(SAME(obj->name, "SodObject") && SAME(obj->nick, "obj"));
  CHECK(obj->initsz == sizeof(void *) && obj->align == SOD__ALIGNOF(void *));
  CHECK(!obj->n_supers && !obj->supers && !obj->link && !obj->level);
  CHECK(obj->n_cpl == 1 && obj->cpl[0] == SodObject__class);
  CHECK(obj->head == SodObject__class && !obj->off_islots && !obj->islotsz);
  CHECK(obj->n_chains == 1 && obj->chains->n_classes == 1);
  CHECK(obj->chains->classes[0] == SodObject__class);
  CHECK(obj->chains->ichainsz == sizeof(SodObject));
  CHECK((const void *)obj->chains->vt == &SodObject__vtable_obj);

  CHECK(SAME(cls->name, "SodClass") && SAME(cls->nick, "cls"));
  CHECK(cls->initsz == 17*sizeof(void *) && cls->align == obj->align);
  CHECK(cls->n_supers == 1 && cls->supers[0] == SodObject__class);
  CHECK(cls->n_cpl == 2 && cls->cpl[0] == SodClass__class);
  CHECK(cls->cpl[1] == SodObject__class && cls->link == SodObject__class);
  CHECK(cls->head == SodObject__class && cls->level == 1);
  CHECK(cls->off_islots == sizeof(void *) && cls->islotsz == sizeof(*cls));
  CHECK(cls->n_chains == 1 && cls->chains->n_classes == 2);
  CHECK(cls->chains->classes[1] == SodClass__class);
  CHECK(cls->chains->ichainsz == sizeof(SodClass));
  CHECK((const void *)cls->chains->vt == &SodClass__vtable_obj);

  CHECK(SOD_CLASSOF(SodObject__class) == SodClass__class);
  CHECK(SOD_CLASSOF(SodClass__class) == SodClass__class);
  CHECK(sod_subclassp(SodClass__class, SodObject__class));
  CHECK(sod_subclassp(SodObject__class, SodObject__class));
  CHECK(!sod_subclassp(SodObject__class, SodClass__class));
}

static void extension(const SodClass *k)
{
  const struct sod__extension *ext =
    (const struct sod__extension *)(const void *)k->cls.chains - 1;
  size_t i;

  CHECK(ext->version == 1 && ext->shift == 31 && !ext->required && !ext->rust);
  for (i = 0; i < k->cls.n_cpl; i++) {
    const char *nick = k->cls.cpl[i]->cls.nick;
    const struct sod__cast *cast = (const struct sod__cast *)(const void *)ext - 1;
    unsigned key = 0x811C9DC5u;

    while (*nick) key = (key ^ (unsigned char)*nick++)*0x01000193u;
    cast -= key*ext->multiplier >> ext->shift;
    CHECK(cast->target == k->cls.cpl[i] && cast->offset == 0);
  }
}

static void instances(void)
{
  struct SodClass__ilayout storage;
  SodObject *made = SOD_MAKE(SodObject, NO_KWARGS);
  SodClass *placed;
  SOD_DECL(SodObject, local, KWARGS(K_TAB(0, 0)));

  CHECK(SOD_CLASSOF(made) == SodObject__class && SOD_INSTBASE(made) == made);
  CHECK(SOD_CONVERT(SodObject, made) == made && !SOD_CONVERT(SodClass, made));
  CHECK(SodObject_teardown(made) == 0 && sod_destroy(made) == 0);
  CHECK(SOD_ILAYOUT(SodObject, obj, local) == &local__layout);
  CHECK(SOD_CLASSOF(local) == SodObject__class && sod_teardown(local) == 0);

  storage.obj.cls.cls.level = 99;
  placed = SOD_INIT(SodClass, &storage, NO_KWARGS);
  CHECK(placed == &storage.obj.cls && placed->cls.level == 99);
  CHECK(SOD_CONVERT(SodClass, SODCLASS__CONV_OBJ(placed)) == placed);
  CHECK(sod_teardown(placed) == 0);
  CHECK(SodObject__class->cls.imprint(&storage) == &storage);
  CHECK(SOD_CLASSOF(placed) == SodObject__class);

  CHECK(!SOD_CONVERT(SodObject, 0) && !sod_teardown(0) && !sod_destroy(0));
}

static void init_accepts_no_keywords(void)
{
  static struct SodClass__ilayout storage;
  static SodObject *const object = &storage.obj.obj;

  CHECK_UNKNOWN("SodObject:obj.init", "x",
                (void)SOD_INIT(SodObject, &storage, KWARGS(K(x, 1))));
  CHECK_UNKNOWN("SodObject:obj.init", "y",
                object->_vt->obj.init(object, KWARGS(K(y, 1))));
  CHECK_UNKNOWN("SodClass:obj.init", "name",
                (void)SOD_INIT(SodClass, &storage, KWARGS(K(name, "n"))));
#ifdef SOD__VARARGS_MACROS
  CHECK_UNKNOWN("SodClass:obj.init", "z",
                SodObject_init(object, KWARGS(K(z, 1))));
#endif
}

/* Reads 1, not 2, if the compiler takes the two classes never to overlap. */
static int store_through_both(SodClass *k, SodObject *object)
{
  k->_vt = &SodClass__vtable_obj.cls;
  object->_vt = &SodObject__vtable_obj.obj;
  return k->_vt == &SodClass__vtable_obj.cls ? 1 : 2;
}

/* A class that has grown since this file's header was written. */
typedef SodObject Stale;
struct Stale__ilayout { char too_small[3]; };
#define Stale__class SodClass__class

int main(int argc, char **argv)
{
  int (*volatile not_inlined)(SodClass *, SodObject *) = store_through_both;
  SodClass k;

  SOD__IGNORE(argv);
  if (argc > 1) {
    SOD_DECL(Stale, stale, NO_KWARGS);
    return !stale;
  }
  class_objects();
  extension(SodObject__class);
  extension(SodClass__class);
  instances();
  init_accepts_no_keywords();
  CHECK(not_inlined(&k, SODCLASS__CONV_OBJ(&k)) == 2);
#ifdef SOD__VARARGS_MACROS
  {
    SOD_DECL(SodClass, bare);
    CHECK(SOD_CLASSOF(bare) == SodClass__class);
  }
#endif
  puts("ok");
  return 0;
}
