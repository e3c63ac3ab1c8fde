/* What generated code and the Rust runtime need from the C runtime.  Nothing
 * here is for direct use: include <sod/sod.h>. */

#ifndef SOD_SOD_PRIVATE_H
#define SOD_SOD_PRIVATE_H

#include <stdarg.h>
#include <stddef.h>

#include "keyword.h"

#ifdef __cplusplus
extern "C" {
#endif

/*----- Portability ---------------------------------------------------------*/

/* SOD__MAY_ALIAS goes on the definition of each ichain struct: the classes of
 * a chain share storage, which type-based alias analysis would deny. */
#if defined(__GNUC__) || defined(__clang__)
#  define SOD__MAY_ALIAS __attribute__((__may_alias__))
#  define SOD__EXTENSION __extension__
#else
#  define SOD__MAY_ALIAS
#  define SOD__EXTENSION
#endif

#if (defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L) ||             \
    (defined(__cplusplus) && __cplusplus >= 201103L)
#  define SOD__VARARGS_MACROS 1
#  define SOD__CAR(...) SOD__FIRST_OF_SEVERAL(__VA_ARGS__, ~)
#  define SOD__FIRST_OF_SEVERAL(first, ...) first
#endif

#if defined(__cplusplus) && __cplusplus >= 201103L
#  define SOD__ALIGNOF(type) alignof(type)
#elif defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
#  define SOD__ALIGNOF(type) _Alignof(type)
#elif defined(__GNUC__) || defined(__clang__)
#  define SOD__ALIGNOF(type) __alignof__(type)
#else
#  define SOD__ALIGNOF(type)                                                  \
     offsetof(struct { char sod__pad; type sod__aligned; }, sod__aligned)
#endif

#if defined(va_copy)
#  define SOD__VA_COPY(dst, src) va_copy(dst, src)
#elif defined(__va_copy)
#  define SOD__VA_COPY(dst, src) __va_copy(dst, src)
#else
#  define SOD__VA_COPY(dst, src) ((void)((dst) = (src)))
#endif

#define SOD__IGNORE(var) ((void)(var))

#ifdef __INT64_TYPE__
SOD__EXTENSION typedef __INT64_TYPE__ sod__int64;
#else
SOD__EXTENSION typedef long long sod__int64;
#endif

/*----- Class objects -------------------------------------------------------*/

/* `SodClass', whose header depends on this one. */
struct SodClass__ichain_obj;

/* Lies immediately before each class object's `chains', for Rust to read.
 *
 * `casts' is a perfect hash table of byte pairs (index in `cpl', index in
 * `chains'), with (0, 0) where unused.  A superclass's pair is number
 * ((key * multiplier) mod 2^32) >> shift, where key is the 32-bit FNV-1a hash
 * of its nickname. */
struct sod__extension {
  const unsigned char *casts;
  unsigned multiplier, shift;           /* shift <= 31 */
  const char *required;                 /* init's required keywords, as in
                                         * "name a|b"; null if none */
  const void *rust;                     /* how Rust constructs the class; null
                                         * for a class made by C */
  size_t version;                       /* 1 */
};

/*----- Keywords ------------------------------------------------------------*/

struct sod__initarg {
  const void *value;
  int supplied;
};

/* How to read a keyword's value from a tail.  A NONE keyword can only be
 * passed in a vector. */
enum {
  SOD__KIND_NONE,
  SOD__KIND_INT8,
  SOD__KIND_INT16,
  SOD__KIND_INT32,
  SOD__KIND_INT64,
  SOD__KIND_FLOAT,
  SOD__KIND_DOUBLE,
  SOD__KIND_POINTER
};

/* The caller sets `name' and `kind', and makes `value' null.  If the keyword
 * is supplied, `value' ends up at `scratch' or at a vector's value. */
struct sod__keyword {
  const char *name;
  int kind;
  const void *value;
  union {
    sod__int64 int64;
    signed char int8;
    short int16;
    int int32;
    float float32;
    double float64;
    const void *pointer;
  } scratch;
};

/* Fills in `keywords' from a copy of `ap', which stands at the first name.
 * Anything else is reported as unknown in the set "Class:message". */
extern void sod__parse_keywords(const struct SodClass__ichain_obj *cls,
                                const char *message,
                                struct sod__keyword *keywords, size_t n,
                                va_list ap);

/*----- Variable arguments, which Rust cannot handle itself -----------------*/

/* An `init' entry for any class and chain: forwards to `init__v'. */
extern void sod__init_entry(void *me, ...);

/* Passes `call' a copy of `ap' that it may consume. */
extern void sod__with_va_copy(va_list ap,
                              void (*call)(void *context, va_list copy),
                              void *context);

/*----- Fatal errors --------------------------------------------------------*/

extern KW__NORETURN void
sod__missing_keyword(const struct SodClass__ichain_obj *cls,
                     const char *keyword);

extern KW__NORETURN void
sod__chksz_fail(const struct SodClass__ichain_obj *cls, size_t size);

#ifdef __cplusplus
}
#endif

#endif
