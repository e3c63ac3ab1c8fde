// The C++ peer. Inheritance is not virtual, which is C++'s fastest, unless a name says so.
#include "driver.h"

template<class View, template<unsigned> class Leaf> View *mixed(unsigned i)
{
  switch (i % 4) {
    case 0: return new Leaf<1>(i);
    case 1: return new Leaf<2>(i);
    case 2: return new Leaf<3>(i);
    default: return new Leaf<4>(i);
  }
}
#define MIXED(View, Leaf, operation) OVER(View, (mixed<View, Leaf>(i)), operation)

struct Base {
  unsigned value;
  virtual unsigned get() const { return 0; }
  virtual unsigned get_abstract() const = 0;
};
struct Side {
  unsigned weight;
  virtual unsigned weigh() const { return 0; }
  virtual unsigned weigh_abstract() const = 0;
};
struct Both: Base, Side {};
struct VirtualBoth: Base, virtual Side {};

template<class Parent, unsigned K> struct Sender: Parent {
  Sender(unsigned i) { this->value = this->weight = i; }
  unsigned get() const override { return this->value + K; }
  unsigned get_abstract() const override { return this->value + K; }
  unsigned weigh() const override { return this->weight + K; }
  unsigned weigh_abstract() const override { return this->weight + K; }
};
template<unsigned K> using Leaf = Sender<Both, K>;
template<unsigned K> using VirtualLeaf = Sender<VirtualBoth, K>;

CASE("primary", MIXED(Base, Leaf, o->get()))
CASE("primary-abstract", MIXED(Base, Leaf, o->get_abstract()))
CASE("secondary", MIXED(Side, Leaf, o->weigh()))
CASE("secondary-abstract", MIXED(Side, Leaf, o->weigh_abstract()))
CASE("derived", MIXED(Both, Leaf, o->weigh()))
CASE("derived-abstract", MIXED(Both, Leaf, o->weigh_abstract()))
CASE("upcast-within", MIXED(Both, Leaf, static_cast<Base &>(*o).value))
CASE("upcast-across", MIXED(VirtualBoth, VirtualLeaf, static_cast<Side &>(*o).weight))

#define LEVELS(space, inherit)                                                  \
  namespace space {                                                             \
    struct First {                                                              \
      unsigned a;                                                               \
      virtual unsigned total() const { return a; }                              \
      virtual unsigned poke() { return a; }                                     \
    };                                                                          \
    struct Second: inherit First {                                              \
      unsigned b = 2;                                                           \
      unsigned total() const override { return First::total() + b; }            \
      void before() { b += 1; }                                                 \
    };                                                                          \
    struct Third: inherit Second {                                              \
      unsigned c = 3;                                                           \
      unsigned total() const override { return Second::total() + c; }           \
      void after() { c += 2; }                                                  \
    };                                                                          \
    template<unsigned K> struct Fourth: inherit Third {                         \
      Fourth(unsigned i) { a = i; }                                             \
      unsigned total() const override { return Third::total() + K; }            \
      unsigned poke() override {                                                \
        before();                                                               \
        unsigned result = First::poke();                                        \
        after();                                                                \
        return result + b + c + K;                                              \
      }                                                                         \
    };                                                                          \
  }
LEVELS(plain, public)
LEVELS(shared, virtual)

CASE("next", MIXED(plain::First, plain::Fourth, o->total()))
CASE("around", MIXED(plain::First, plain::Fourth, o->poke()))
CASE("virtual-next", MIXED(shared::First, shared::Fourth, o->total()))
CASE("virtual-around", MIXED(shared::First, shared::Fourth, o->poke()))

template<int Depth> struct D: D<Depth - 1> { unsigned state = 0; };
template<> struct D<0> { unsigned state = 0; virtual ~D() {} };
struct Mixin { unsigned state = 0; virtual ~Mixin() {} };
struct Other: D<0> { unsigned state = 0; };
template<unsigned K> struct Near: D<1>, Mixin { unsigned state = 0; Near(unsigned) {} };
template<unsigned K> struct Far: D<31>, Mixin { unsigned state = 0; Far(unsigned) {} };

#define CAST(name, Leaf, Target) CASE(name, MIXED(D<0>, Leaf, score(dynamic_cast<Target *>(o))))
CAST("2/down", Near, D<1>)
CAST("2/exact", Near, Near<1>)
CAST("2/cross", Near, Mixin)
CAST("2/failed", Near, Other)
CAST("32/down", Far, D<31>)
CAST("32/exact", Far, Far<1>)
CAST("32/cross", Far, Mixin)
CAST("32/failed", Far, Other)

struct Top { int a; virtual ~Top() {} };
struct Left: virtual Top { int b; };
struct Right: virtual Top { int c; };
struct Diamond: Left, Right {};

CASE("memory", (void)rounds; printf("%zu\n", sizeof(Diamond)))
