import { MOST_ARGUMENTS } from "@lowrank/kernels";

/**
 * The threads, in C. The calling thread works too, and each claims the next free task, so a job never waits for a
 * worker to wake. A job cannot end while one of its tasks is claimed, so it is safe to read after a claim.
 */
export const POOL_SOURCE = `
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

/* Polls before a thread sleeps: some tens of microseconds, as the next job usually follows at once. */
#define SPINS 100000
#define STACK_BYTES (1 << 20)

typedef unsigned long long Int;
typedef void Task(Int task, Int thread, const Int *args, const double *parameters);

typedef struct {
  atomic_int unclaimed;
  char apart[64];
  atomic_int unfinished, sleepers, named, stopping;
  Task *task;
  Int args[${MOST_ARGUMENTS}];
  const double *parameters;
  pthread_mutex_t lock;
  pthread_cond_t posted, finished;
  int workers;
  pthread_t threads[];
} Pool;

int vector_bytes(void) {
#if defined(__AVX512F__)
  return 64;
#elif defined(__AVX2__)
  return 32;
#else
  return 16;
#endif
}

/* Large pages are mapped hundreds of times less often. Linux gives them only on request. */
void *take_region(Int bytes) {
  void *region = malloc(bytes);
#ifdef MADV_HUGEPAGE
  Int start = (Int)region, page = 1 << 21, first = (start + page - 1) / page * page;
  if (region && first < start + bytes) madvise((void *)first, (start + bytes - first) / page * page, MADV_HUGEPAGE);
#endif
  return region;
}

void give_region(void *region) { free(region); }

static void wake(Pool *pool, pthread_cond_t *condition) {
  pthread_mutex_lock(&pool->lock);
  pthread_cond_broadcast(condition);
  pthread_mutex_unlock(&pool->lock);
}

static void claim_tasks(Pool *pool, Int thread) {
  for (int left = pool->unclaimed; left > 0; left = pool->unclaimed) {
    if (!atomic_compare_exchange_strong(&pool->unclaimed, &left, left - 1)) continue;
    pool->task(left - 1, thread, pool->args, pool->parameters);
    if (--pool->unfinished == 0 && thread > 0) wake(pool, &pool->finished);
  }
}

static void *work(void *shared) {
  Pool *pool = shared;
  for (Int thread = ++pool->named; !pool->stopping; claim_tasks(pool, thread)) {
    for (int spin = 0; spin < SPINS && !pool->unclaimed; spin++) {}
    if (pool->unclaimed) continue;
    pthread_mutex_lock(&pool->lock);
    pool->sleepers++;
    while (!pool->unclaimed && !pool->stopping) pthread_cond_wait(&pool->posted, &pool->lock);
    pool->sleepers--;
    pthread_mutex_unlock(&pool->lock);
  }
  return 0;
}

/* A worker that cannot start claims no task, and the others do its share. */
Pool *start(int threads) {
  Pool *pool = calloc(1, sizeof(Pool) + threads * sizeof(pthread_t));
  if (!pool) return 0;
  pthread_mutex_init(&pool->lock, 0);
  pthread_cond_init(&pool->posted, 0);
  pthread_cond_init(&pool->finished, 0);
  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, STACK_BYTES);
  while (pool->workers < threads - 1 && !pthread_create(pool->threads + pool->workers, &small, work, pool)) pool->workers++;
  pthread_attr_destroy(&small);
  return pool;
}

void run(Pool *pool, Task *task, int tasks, const double *args, const double *parameters) {
  for (int n = 0; n < ${MOST_ARGUMENTS}; n++) pool->args[n] = (long long)args[n];
  if (tasks == 1 || pool->workers == 0) {
    for (int n = 0; n < tasks; n++) task(n, 0, pool->args, parameters);
    return;
  }
  pool->task = task;
  pool->parameters = parameters;
  pool->unfinished = tasks;
  pool->unclaimed = tasks;
  if (pool->sleepers) wake(pool, &pool->posted);
  claim_tasks(pool, 0);
  for (int spin = 0; spin < SPINS && pool->unfinished; spin++) {}
  if (!pool->unfinished) return;
  pthread_mutex_lock(&pool->lock);
  while (pool->unfinished) pthread_cond_wait(&pool->finished, &pool->lock);
  pthread_mutex_unlock(&pool->lock);
}

void stop(Pool *pool) {
  pool->stopping = 1;
  wake(pool, &pool->posted);
  for (int n = 0; n < pool->workers; n++) pthread_join(pool->threads[n], 0);
  pthread_cond_destroy(&pool->posted);
  pthread_cond_destroy(&pool->finished);
  pthread_mutex_destroy(&pool->lock);
  free(pool);
}
`;
