/* The built-in classes, SodObject and SodClass. */

#include "sod/sod.h"

/*----- Class SodObject -----------------------------------------------------*/

static void SodObject__mentry__valist_obj__init__chain_obj(SodObject *me, va_list sod__ap)
{
  va_list sod__tail;

  SOD__IGNORE(me);
  SOD__VA_COPY(sod__tail, sod__ap);
  kw_parseempty("SodObject:obj.init", va_arg(sod__tail, const char *), &sod__tail, 0, 0);
  va_end(sod__tail);
}

static void SodObject__mentry_obj__init__chain_obj(SodObject *me, ...)
{
  va_list sod__ap;

  va_start(sod__ap, me);
  SodObject__mentry__valist_obj__init__chain_obj(me, sod__ap);
  va_end(sod__ap);
}

static int SodObject__mentry_obj__teardown__chain_obj(SodObject *me)
{
  SOD__IGNORE(me);
  return 0;
}

const union SodObject__vtu_obj SodObject__vtable_obj = { {
  /* _class */ SodObject__class,
  /* _base */ offsetof(struct SodObject__ilayout, obj),
  /* obj */ {
    SodObject__mentry_obj__init__chain_obj,
    SodObject__mentry__valist_obj__init__chain_obj,
    SodObject__mentry_obj__teardown__chain_obj
  }
} };

static void *SodObject__imprint(void *p)
{
  struct SodObject__ilayout *sod__layout = (struct SodObject__ilayout *)p;

  sod__layout->obj.obj._vt = &SodObject__vtable_obj.obj;
  return p;
}

static const SodClass *const SodObject__cpl[] = { SodObject__class };
static const SodClass *const SodObject__chain_obj[] = { SodObject__class };
static const unsigned char SodObject__casts[] = { 0, 0, 0, 0 };

static const struct {
  struct sod__extension ext;
  struct sod_chain chains[1];
} SodObject__chains = {
  { SodObject__casts, 0x9E3779B1u, 31, 0, 0, 1 },
  { {
    /* n_classes */ 1,
    /* classes */ SodObject__chain_obj,
    /* off_ichain */ offsetof(struct SodObject__ilayout, obj),
    /* vt */ (const struct sod_vtable *)&SodObject__vtable_obj,
    /* ichainsz */ sizeof(struct SodObject__ichain_obj)
  } }
};

const struct SodClass__ilayout SodObject__classobj = { { {
  /* _vt */ &SodClass__vtable_obj.cls,
  /* cls */ {
    /* name */ "SodObject",
    /* nick */ "obj",
    /* initsz */ sizeof(struct SodObject__ilayout),
    /* align */ SOD__ALIGNOF(struct SodObject__ilayout),
    /* imprint */ SodObject__imprint,
    /* n_supers */ 0,
    /* supers */ 0,
    /* n_cpl */ 1,
    /* cpl */ SodObject__cpl,
    /* link */ 0,
    /* head */ SodObject__class,
    /* level */ 0,
    /* n_chains */ 1,
    /* chains */ SodObject__chains.chains,
    /* off_islots */ 0,
    /* islotsz */ 0
  }
} } };

/*----- Class SodClass ------------------------------------------------------*/

static void SodClass__mentry__valist_obj__init__chain_obj(SodClass *me, va_list sod__ap)
{
  va_list sod__tail;

  SOD__IGNORE(me);
  SOD__VA_COPY(sod__tail, sod__ap);
  kw_parseempty("SodClass:obj.init", va_arg(sod__tail, const char *), &sod__tail, 0, 0);
  va_end(sod__tail);
}

static void SodClass__mentry_obj__init__chain_obj(SodClass *me, ...)
{
  va_list sod__ap;

  va_start(sod__ap, me);
  SodClass__mentry__valist_obj__init__chain_obj(me, sod__ap);
  va_end(sod__ap);
}

static int SodClass__mentry_obj__teardown__chain_obj(SodClass *me)
{
  SOD__IGNORE(me);
  return 0;
}

const union SodClass__vtu_obj SodClass__vtable_obj = { {
  /* _class */ SodClass__class,
  /* _base */ offsetof(struct SodClass__ilayout, obj),
  /* obj */ {
    SodClass__mentry_obj__init__chain_obj,
    SodClass__mentry__valist_obj__init__chain_obj,
    SodClass__mentry_obj__teardown__chain_obj
  }
} };

static void *SodClass__imprint(void *p)
{
  struct SodClass__ilayout *sod__layout = (struct SodClass__ilayout *)p;

  sod__layout->obj.cls._vt = &SodClass__vtable_obj.cls;
  return p;
}

static const SodClass *const SodClass__supers[] = { SodObject__class };
static const SodClass *const SodClass__cpl[] = { SodClass__class, SodObject__class };
static const SodClass *const SodClass__chain_obj[] = { SodObject__class, SodClass__class };
static const unsigned char SodClass__casts[] = { 1, 0, 0, 0 };

static const struct {
  struct sod__extension ext;
  struct sod_chain chains[1];
} SodClass__chains = {
  { SodClass__casts, 0x9E3779B1u, 31, 0, 0, 1 },
  { {
    /* n_classes */ 2,
    /* classes */ SodClass__chain_obj,
    /* off_ichain */ offsetof(struct SodClass__ilayout, obj),
    /* vt */ (const struct sod_vtable *)&SodClass__vtable_obj,
    /* ichainsz */ sizeof(struct SodClass__ichain_obj)
  } }
};

const struct SodClass__ilayout SodClass__classobj = { { {
  /* _vt */ &SodClass__vtable_obj.cls,
  /* cls */ {
    /* name */ "SodClass",
    /* nick */ "cls",
    /* initsz */ sizeof(struct SodClass__ilayout),
    /* align */ SOD__ALIGNOF(struct SodClass__ilayout),
    /* imprint */ SodClass__imprint,
    /* n_supers */ 1,
    /* supers */ SodClass__supers,
    /* n_cpl */ 2,
    /* cpl */ SodClass__cpl,
    /* link */ SodObject__class,
    /* head */ SodObject__class,
    /* level */ 1,
    /* n_chains */ 1,
    /* chains */ SodClass__chains.chains,
    /* off_islots */ offsetof(struct SodClass__ichain_obj, cls),
    /* islotsz */ sizeof(struct SodClass__islots)
  }
} } };
