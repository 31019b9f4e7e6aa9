/** Why a loop ended early. It says so in the first word of its packet. */
export const FAILURE = { none: 0, index: 1, memory: 2 } as const;

/** Each thread's room for temporary arrays. It is used again and again, so it stays in the cache. */
export const ARENA_BYTES = 2 ** 21;

/** JavaScript's arithmetic where C's differs, and the memory of temporary arrays. */
export const PRELUDE = `
#define INLINE static inline __attribute__((always_inline, unused))
#define UNLIKELY(test) __builtin_expect(test, 0)
#define FAIL(reason) { ((double *)words)[0] = reason; goto end; }
typedef long long Int;
typedef Int Allocate(Int type, Int length);
INLINE int toInt32(double x) {
  return UNLIKELY(!(__builtin_fabs(x) < 9e18)) ? (x - x == 0 ? (int)(Int)__builtin_fmod(x, 0x1p32) : 0) : (int)(Int)x;
}
INLINE Int toIndex(double x) { return __builtin_fabs(x) < 9e18 ? (Int)x : -1; }
INLINE Int within(double x, Int length) { x = x < 0 ? x + length : x; return x > length ? length : x > 0 ? (Int)x : 0; }
INLINE double larger(double a, double b) {
  double most = a > b ? a : b;
  return UNLIKELY(!__builtin_islessgreater(a, b)) ? (a == b && a != 0 ? a : a + b) : most;
}
INLINE double smaller(double a, double b) {
  double least = a < b ? a : b;
  return UNLIKELY(!__builtin_islessgreater(a, b)) ? (a == b && a != 0 ? a : -(-a - b)) : least;
}
INLINE double rounded(double x) { double up = __builtin_ceil(x); return up - 0.5 > x ? up - 1 : up; }
INLINE double modulo(double a, double b) {
  return a > 0 && a < 9e15 && b >= 1 && b < 9e15 && a == (Int)a && b == (Int)b ? (Int)a % (Int)b : __builtin_fmod(a, b);
}
/* Temporary arrays lie in the thread's arena. Those that do not fit are chained through a head, and freed when the task ends. */
typedef struct { char *next, *end; void *chain; } Arena;
static __attribute__((unused)) void *temporary(Arena *arena, Int bytes) {
  if (bytes < 0) return 0;
  if (bytes <= arena->end - arena->next) {
    void *room = __builtin_memset(arena->next, 0, bytes);
    arena->next += (bytes + 63) & -64;
    return room;
  }
  void **block = __builtin_calloc(bytes + 16, 1);
  if (!block) return 0;
  *block = arena->chain;
  arena->chain = block;
  return block + 2;
}
/* A radix sort on bits that rise as the numbers do, with NaN last. */
static __attribute__((unused)) void sort(double *values, double *spare, Int length) {
  typedef unsigned long long Bits;
  Bits *from = (Bits *)values, *to = (Bits *)spare, sign = 1ULL << 63, differing = 0;
  for (Int n = 0; n < length; n++) from[n] = values[n] != values[n] ? 0xfff8ULL << 48 : from[n] & sign ? ~from[n] : from[n] | sign;
  for (Int n = 0; n < length; n++) differing |= from[n] ^ from[0];
  for (int shift = 0; shift < 64; shift += 8) {
    if (!(differing >> shift & 255)) continue;
    Int next[257] = {0};
    for (Int n = 0; n < length; n++) next[(from[n] >> shift & 255) + 1]++;
    for (int key = 1; key < 256; key++) next[key] += next[key - 1];
    for (Int n = 0; n < length; n++) to[next[from[n] >> shift & 255]++] = from[n];
    Bits *sorted = to;
    to = from;
    from = sorted;
  }
  for (Int n = 0; n < length; n++) ((Bits *)values)[n] = from[n] & sign ? from[n] ^ sign : ~from[n];
}
INLINE void release(void *chain) { while (chain) { void *next = *(void **)chain; __builtin_free(chain); chain = next; } }
`;
