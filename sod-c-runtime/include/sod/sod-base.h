/* The built-in classes, SodObject and SodClass.  Include <sod/sod.h>. */

#ifndef SOD_SOD_BASE_H
#define SOD_SOD_BASE_H

#include "sod-private.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SodObject__ichain_obj SodObject;
typedef struct SodClass__ichain_obj SodClass;

/*----- Class SodObject -----------------------------------------------------*/

struct SodObject__vtmsgs_obj {
  void (*init)(SodObject *me, ...);
  void (*init__v)(SodObject *me, va_list sod__ap);
  int (*teardown)(SodObject *me);
};

struct SodObject__vt_obj {
  const SodClass *_class;
  size_t _base;
  struct SodObject__vtmsgs_obj obj;
};

union SodObject__vtu_obj {
  struct SodObject__vt_obj obj;
};

extern const union SodObject__vtu_obj SodObject__vtable_obj;

struct SOD__MAY_ALIAS SodObject__ichain_obj {
  const struct SodObject__vt_obj *_vt;
};

union SodObject__ichainu_obj {
  struct SodObject__ichain_obj obj;
};

struct SodObject__ilayout {
  union SodObject__ichainu_obj obj;
};

#ifdef SOD__VARARGS_MACROS
#  define SodObject_init(...) (SOD__CAR(__VA_ARGS__))->_vt->obj.init(__VA_ARGS__)
#endif
#define SodObject_init__v(me, sod__ap) (me)->_vt->obj.init__v(me, sod__ap)
#define SodObject_teardown(me) (me)->_vt->obj.teardown(me)

extern const struct SodClass__ilayout SodObject__classobj;
#define SodObject__class (&SodObject__classobj.obj.cls)

/*----- Class SodClass ------------------------------------------------------*/

struct SodClass__islots {
  const char *name;
  const char *nick;
  size_t initsz;
  size_t align;
  void *(*imprint)(void *p);
  size_t n_supers;
  const SodClass *const *supers;
  size_t n_cpl;
  const SodClass *const *cpl;
  const SodClass *link;
  const SodClass *head;
  size_t level;
  size_t n_chains;
  const struct sod_chain *chains;
  size_t off_islots;
  size_t islotsz;
};

struct SodClass__vtmsgs_obj {
  void (*init)(SodClass *me, ...);
  void (*init__v)(SodClass *me, va_list sod__ap);
  int (*teardown)(SodClass *me);
};

struct SodClass__vt_obj {
  const SodClass *_class;
  size_t _base;
  struct SodClass__vtmsgs_obj obj;
};

union SodClass__vtu_obj {
  struct SodClass__vt_obj cls;
  struct SodObject__vt_obj obj;
};

extern const union SodClass__vtu_obj SodClass__vtable_obj;

struct SOD__MAY_ALIAS SodClass__ichain_obj {
  const struct SodClass__vt_obj *_vt;
  struct SodClass__islots cls;
};

union SodClass__ichainu_obj {
  struct SodClass__ichain_obj cls;
  struct SodObject__ichain_obj obj;
};

struct SodClass__ilayout {
  union SodClass__ichainu_obj obj;
};

#define SODCLASS__CONV_OBJ(p) ((SodObject *)(p))

extern const struct SodClass__ilayout SodClass__classobj;
#define SodClass__class (&SodClass__classobj.obj.cls)

#ifdef __cplusplus
}
#endif

#endif
