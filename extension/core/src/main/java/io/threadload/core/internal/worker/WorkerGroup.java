package io.threadload.core.internal.worker;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.threadload.core.internal.call.RateLimiter;
import io.threadload.core.internal.lifecycle.PoolState;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.sync.WaitQueue;
import java.lang.invoke.VarHandle;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * How many workers a pool has. <em>Regular</em> workers run the pool's handlers, and their number stays between a floor and
 * a ceiling. The others run one handler each: those from {@code addWorker}, and the stages of a Disruptor.
 *
 * <p>The monitor guards the numbers. What publishers and workers need of them is derived in {@link #recount} and kept in
 * volatile fields, so that neither takes the monitor for an item.
 */
public final class WorkerGroup {
    /** A worker that may not retire asks again after each keep-alive, which must not be a busy loop. */
    private static final long SHORTEST_KEEP_ALIVE = 20_000_000;

    final AtomicLong restarts = new AtomicLong();
    public final WorkerSet workers;
    public final StallDetector stallDetector;
    public final DeadlockDetector deadlockDetector;
    final CallTimer callTimer;

    private final PoolContext pool;
    private final Settings settings;
    private final List<HandlerDefinition> handlers;

    private final Runnable afterExit;
    private final ThreadSource threads;
    private final boolean elastic;
    private final RateLimiter rateLimiter;

    /** Workers that have been asked to retire are in neither set. */
    @GuardedBy("this")
    private final Set<WorkerHandle> regular = new HashSet<>();

    @GuardedBy("this")
    private final Set<WorkerHandle> singleHandler = new HashSet<>();

    @GuardedBy("this")
    private int floor;

    @GuardedBy("this")
    private int ceiling;

    @GuardedBy("this")
    private boolean started;

    private volatile int growAbove = Integer.MAX_VALUE;
    private volatile long keepAliveNanos = WaitQueue.FOREVER;

    /**
     * Makes a group with no workers yet.
     *
     * @param handlers by ascending priority
     * @param afterExit runs on each worker's thread as its last act
     */
    public WorkerGroup(PoolContext pool, List<HandlerDefinition> handlers, ThreadSource threads, Runnable afterExit) {
        this.pool = pool;
        this.settings = pool.settings();
        this.handlers = handlers;
        this.afterExit = afterExit;
        this.threads = threads;
        this.workers = new WorkerSet(settings, threads);
        this.deadlockDetector = new DeadlockDetector(workers, pool);
        this.callTimer = new CallTimer(workers);
        this.rateLimiter = new RateLimiter(settings.get(Setting.RATE_LIMIT));
        this.elastic = isElastic(settings) && !handlers.isEmpty();
        boolean hasRegular = settings.shape() != Shape.DISRUPTOR && !handlers.isEmpty();
        this.floor = hasRegular ? settings.get(Setting.THREADS) : 0;
        this.ceiling = hasRegular ? settings.maxThreads() : 0;
        this.stallDetector = new StallDetector(workers, pool.log(), settings.get(Setting.STALL_TIMEOUT));
        recount();
    }

    public static boolean isElastic(Settings settings) {
        return settings.maxThreads() > settings.get(Setting.THREADS);
    }

    public synchronized void start() {
        if (started || pool.lifecycle().isAtLeast(PoolState.CLOSED)) {
            return;
        }
        started = true;
        if (settings.hasLimit(Setting.STALL_TIMEOUT)) {
            stallDetector.start("stall-watch");
        }
        if (settings.hasLimit(Setting.CALL_TIMEOUT)) {
            callTimer.start("call-timer");
        }
        if (settings.shape() == Shape.DISRUPTOR) {
            handlers.forEach(handler -> startWorker(singleHandler, List.of(handler)));
        }
        fillToFloor();
        recount();
        grow();
    }

    /** Ends the threads that watch the workers' calls. */
    public void stopTimers() {
        stallDetector.stop();
        callTimer.stop();
    }

    /**
     * The limiter for a new worker or a caller that runs a task, if there is a limit. Each stage of a ring sees every item,
     * and so has its own.
     */
    public @Nullable RateLimiter rateLimiter() {
        double interval = settings.get(Setting.RATE_LIMIT);
        return interval == 0 ? null : settings.shape() == Shape.DISRUPTOR ? new RateLimiter(interval) : rateLimiter;
    }

    public synchronized void resize(int threads) {
        if (threads < 0 || threads > settings.threadLimit() - singleHandler.size()) {
            throw new IllegalArgumentException("Pool '" + settings.name() + "' cannot have " + threads
                    + " threads: give a number from 0 to " + (settings.threadLimit() - singleHandler.size()));
        }
        refuseAfterShutdown();
        if (handlers.isEmpty() && threads > 0) {
            throw new IllegalStateException("Pool '" + settings.name() + "' has no handler to run: use addWorker");
        }
        regular.removeIf(worker -> worker.has(WorkerHandle.Request.TERMINATE));
        floor = threads;
        ceiling = elastic ? Math.max(threads, settings.maxThreads()) : threads;
        List<WorkerHandle> live = workers.handles();
        for (int i = live.size() - 1; i >= 0 && regular.size() > threads; i--) {
            if (regular.contains(live.get(i))) {
                retire(live.get(i));
            }
        }
        try {
            fillToFloor();
        } catch (IllegalStateException e) {
            floor = regular.size();
            ceiling = elastic ? ceiling : floor;
            throw e;
        } finally {
            recount();
        }
        if (ceiling == 0 && singleHandler.isEmpty() && !live.isEmpty()) {
            pool.capacity().setNoWorkers();
        }
        grow();
    }

    public synchronized void addWorker(HandlerDefinition handler) {
        refuseAfterShutdown();
        if (ceiling + singleHandler.size() >= settings.threadLimit()) {
            throw new IllegalStateException(
                    "Pool '" + settings.name() + "' is at its limit of " + settings.threadLimit() + " threads");
        }
        startWorker(singleHandler, List.of(handler));
    }

    /** Adds workers while there are more unfinished items than workers, up to the ceiling. */
    public void grow() {
        if (elastic && needsMore()) {
            synchronized (this) {
                try {
                    while (needsMore()) {
                        startWorker(regular, handlers);
                    }
                } catch (IllegalStateException e) {
                    pool.recorder().log().warn("could not grow, so its items wait for the workers that it has", e);
                    refuseIfEmpty();
                }
            }
        }
    }

    /** Tries again to start a worker for a pool that has none because no thread could be had. */
    public synchronized void revive() {
        if (elastic && workers.size() == 0 && growAbove != Integer.MAX_VALUE) {
            try {
                startWorker(regular, handlers);
            } catch (IllegalStateException e) {
                pool.recorder().log().warn("has no worker, and cannot start one", e);
            }
        }
    }

    private void refuseIfEmpty() {
        if (workers.size() == 0) {
            pool.capacity().setNoWorkers();
        }
    }

    private boolean needsMore() {
        int limit = growAbove;
        return limit != Integer.MAX_VALUE && unfinished() > limit;
    }

    private long unfinished() {
        return pool.capacity().accepted() - pool.recorder().finished();
    }

    /** A new worker's thread starts before it has been counted. Taking the monitor waits for that. */
    synchronized void awaitRegistration() {}

    public long restarts() {
        return restarts.get();
    }

    /** Follows a change of the pool's state. */
    public void stateChanged() {
        recount();
        workers.requestAll(WorkerHandle.Request.RECHECK);
        rateLimiter.wakeAll();
        grow();
    }

    long keepAliveNanos() {
        return keepAliveNanos;
    }

    synchronized void retireIfSurplus(WorkerHandle worker) {
        // Items that wait for their time or their key count too, or the pool would grow again at once.
        boolean surplus = regular.size() > floor && unfinished() < regular.size() + singleHandler.size();
        if (surplus && regular.contains(worker)) {
            retire(worker);
            recount();
            // An item that came meanwhile may have counted on this worker, and shutdown must not find the pool empty.
            grow();
        }
    }

    void exited(WorkerHandle worker) {
        synchronized (this) {
            singleHandler.remove(worker);
            if (regular.remove(worker)) {
                ceiling--;
                floor = Math.min(floor, regular.size());
            }
            workers.remove(worker);
            recount();
            if (ceiling == 0) {
                refuseIfEmpty();
            }
        }
        grow();
        afterExit.run();
        signalProgress();
    }

    /** Call this after recording outcomes, unless the caller is about to record more. */
    public void signalProgress() {
        // The counts were written with release semantics only, and the waiters' count is read next.
        VarHandle.fullFence();
        pool.progress().signalAll();
        deadlockDetector.recheck();
        if (pool.lifecycle().state() == PoolState.CLOSED
                && (settings.defersRetries() ? pool.isIdle() : pool.capacity().placesInUse() == 0)) {
            pool.lifecycle().moveTo(PoolState.EXITING);
        }
    }

    /** Whether the caller is one of this pool's workers. */
    public boolean isOwnThread() {
        WorkerHandle worker = WorkerHandle.current();
        return worker != null && worker.pool == pool.lifecycle();
    }

    public boolean callerBlocksWorkers() {
        return threads.callerBlocksWorkers();
    }

    @GuardedBy("this")
    private void fillToFloor() {
        while (started && regular.size() < floor) {
            startWorker(regular, handlers);
        }
    }

    @GuardedBy("this")
    private void startWorker(Set<WorkerHandle> group, List<HandlerDefinition> definitions) {
        group.add(workers.start(index -> new WorkerLoop(index, definitions, this, pool)));
        pool.capacity().clearNoWorkers();
        recount();
    }

    @GuardedBy("this")
    private void retire(WorkerHandle worker) {
        regular.remove(worker);
        worker.request(WorkerHandle.Request.RETIRE);
    }

    @GuardedBy("this")
    private void refuseAfterShutdown() {
        if (pool.lifecycle().isShuttingDown()) {
            throw new IllegalStateException("Pool '" + settings.name() + "' is shut down");
        }
    }

    private synchronized void recount() {
        boolean paused = pool.lifecycle().state() == PoolState.PAUSED;
        boolean canGrow = started
                && regular.size() < ceiling
                && !paused
                && !pool.lifecycle().isAtLeast(PoolState.EXITING);
        growAbove = canGrow ? regular.size() + singleHandler.size() : Integer.MAX_VALUE;
        keepAliveNanos = elastic && regular.size() > floor
                ? Math.max(SHORTEST_KEEP_ALIVE, settings.nanos(Setting.KEEP_ALIVE))
                : WaitQueue.FOREVER;
        if (!pool.capacity().isBuffered()) {
            pool.capacity().setBound(paused ? 0 : ceiling + singleHandler.size());
        }
    }
}
