#include "trace.h"

int read_int(va_list ap) { return va_arg(ap, int); }

/* Notes everything in a class object but the name, which differs between versions. */
void describe(const SodClass *k)
{
  size_t i, j;

  note("initsz", (long)k->cls.initsz);
  note("align", (long)k->cls.align);
  note("off_islots", (long)k->cls.off_islots);
  note("islotsz", (long)k->cls.islotsz);
  note(k->cls.head->cls.nick, (long)k->cls.level);
  note(k->cls.link ? k->cls.link->cls.nick : "no link", 0);
  for (i = 0; i < k->cls.n_supers; i++) note(k->cls.supers[i]->cls.nick, (long)i);
  for (i = 0; i < k->cls.n_cpl; i++) note(k->cls.cpl[i]->cls.nick, (long)i);
  for (i = 0; i < k->cls.n_chains; i++) {
    const struct sod_chain *chain = &k->cls.chains[i];

    for (j = 0; j < chain->n_classes; j++) note(chain->classes[j]->cls.nick, (long)j);
    note("off_ichain", (long)chain->off_ichain);
    note("ichainsz", (long)chain->ichainsz);
    note("_base", (long)chain->vt->_base);
  }
}
