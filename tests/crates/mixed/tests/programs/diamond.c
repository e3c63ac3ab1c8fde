/* With no argument, uses a Duplex.  With one, prints the layouts as the header has them. */

#include <stdio.h>

#include "diamond.h"

#define SIZE(object) (unsigned long)sizeof(object)

#define BEGIN(object, member) do {                                            \
  vt = (const char *)&object.member;                                          \
  printf("%s %lu:", #object, SIZE(object));                                   \
  AT(object.member._class); printf("%s", object.member._class->cls.name);     \
  NUMBER(object.member._base);                                                \
} while (0)
#define AT(word) printf(" %d=", (int)((const char *)&(word) - vt))
#define NUMBER(word) (AT(word), printf("%ld", (long)(word)))
#define ENTRY(word) (AT(word), printf((word) ? "code" : "0"))
#define OBJ(v) (ENTRY(v.obj.init), ENTRY(v.obj.init__v), ENTRY(v.obj.teardown))
#define RD(v) (ENTRY(v.rd.pull), ENTRY(v.rd.pull__v))
#define WR(v) (ENTRY(v.wr.say), ENTRY(v.wr.say__v))
#define PORT(v) (NUMBER(v._off_obj), OBJ(v), ENTRY(v.port.shut))
#define WRITER(v) (NUMBER(v._off_obj), OBJ(v), NUMBER(v._off_port), ENTRY(v.port.shut), WR(v))
#define VTABLE(object, member, words) BEGIN(object, member); words(object.member); puts("")
#define READER(v) (PORT(v), RD(v))
#define DUPLEX(v) (READER(v), NUMBER(v._off_wr), WR(v), ENTRY(v.dx.flip))

#define CLASS(name)                                                           \
  printf("%s %lu of %lu:", #name, SIZE(name), SIZE(struct name##__ilayout));  \
  if (name##__class->cls.initsz != sizeof(struct name##__ilayout)) return 1
#define PLACE(name, label, path)                                              \
  printf(" %s=%lu", label, (unsigned long)offsetof(struct name##__ilayout, path))

static int print_layouts(void)
{
  const char *vt;

  CLASS(Port);
  PLACE(Port, "port", port); PLACE(Port, "fd", port.port.port.fd); PLACE(Port, "obj", obj);
  puts("");
  VTABLE(Port__vtable_port, port, PORT);
  VTABLE(Port__vtable_obj, obj, OBJ);

  CLASS(Reader);
  PLACE(Reader, "got", port.rd.rd.got);
  PLACE(Reader, "port", port); PLACE(Reader, "fd", port.rd.port.fd); PLACE(Reader, "obj", obj);
  puts("");
  VTABLE(Reader__vtable_port, rd, READER);
  VTABLE(Reader__vtable_obj, obj, OBJ);

  CLASS(Writer);
  PLACE(Writer, "wr", wr); PLACE(Writer, "sent", wr.wr.wr.sent);
  PLACE(Writer, "port", port); PLACE(Writer, "fd", port.port.port.fd); PLACE(Writer, "obj", obj);
  puts("");
  VTABLE(Writer__vtable_wr, wr, WRITER);
  VTABLE(Writer__vtable_port, port, PORT);
  VTABLE(Writer__vtable_obj, obj, OBJ);

  CLASS(Duplex);
  PLACE(Duplex, "got", port.dx.rd.got);
  PLACE(Duplex, "wr", wr); PLACE(Duplex, "sent", wr.wr.wr.sent);
  PLACE(Duplex, "port", port); PLACE(Duplex, "fd", port.dx.port.fd); PLACE(Duplex, "obj", obj);
  puts("");
  VTABLE(Duplex__vtable_port, dx, DUPLEX);
  VTABLE(Duplex__vtable_wr, wr, WRITER);
  VTABLE(Duplex__vtable_obj, obj, OBJ);
  return 0;
}

static void print_class_object(const SodClass *k)
{
  size_t i;

  printf("%s: align %lu, %lu supers, %lu in all, link %s, head %s, level %lu, slots %lu at %lu, chains",
         k->cls.nick, (unsigned long)k->cls.align, (unsigned long)k->cls.n_supers,
         (unsigned long)k->cls.n_cpl, k->cls.link->cls.name, k->cls.head->cls.name,
         (unsigned long)k->cls.level, (unsigned long)k->cls.islotsz,
         (unsigned long)k->cls.off_islots);
  for (i = 0; i < k->cls.n_chains; i++)
    printf(" (%lu %lu %lu)", (unsigned long)k->cls.chains[i].n_classes,
           (unsigned long)k->cls.chains[i].off_ichain, (unsigned long)k->cls.chains[i].ichainsz);
  puts("");
}

static int use_duplex(void)
{
  Duplex *d = SOD_MAKE(Duplex, KWARGS(K(fd, 7) K(sent, (size_t)10)));
  Writer *w = DUPLEX__CONV_WR(d);
  char buffer[1];

  print_class_object(SOD_CLASSOF(w));
  print_class_object(Reader__class);
  printf("pulled %ld\n", d->_vt->rd.pull(d, buffer, NO_KWARGS));
  printf("pulled %ld\n", d->_vt->rd.pull(d, buffer, KWARGS(K(wait, 5))));
  w->_vt->wr.say(w, "%s %d %.1f\n", "said", 1, 0.5);
  d->_vt->wr.say(d, "again\n");
  printf("fd %d, got %d, sent %d\n", WRITER__CONV_PORT(w)->port.fd, (int)d->rd.got, (int)w->wr.sent);
  if (SOD_CONVERT(Reader, w) != DUPLEX__CONV_RD(d) || SOD_CONVERT(SodClass, w)) return 1;
  fflush(stdout);
  return sod_destroy(w);
}

int main(int argc, char **argv) { return argc > 1 && argv[1] ? print_layouts() : use_duplex(); }
