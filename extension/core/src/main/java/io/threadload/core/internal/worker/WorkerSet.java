package io.threadload.core.internal.worker;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.sync.Backoff;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The live workers of a pool, and their threads up to the moment that these end. The monitor guards both lists. */
public final class WorkerSet {
    /** A poll takes nanoseconds, unless it waits for a comparator that hangs. */
    private static final long LONGEST_POLL_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Never virtual, because hung workers can hold every carrier. */
    final ThreadSource watcherThreads;

    private final String pool;
    private final ThreadSource threads;

    @GuardedBy("this")
    private final TreeMap<Integer, WorkerHandle> workers = new TreeMap<>();

    @GuardedBy("this")
    private final BitSet indexes = new BitSet();

    /** Threads whose worker has exited, but which may not have ended yet. */
    @GuardedBy("this")
    private final ArrayDeque<Thread> ending = new ArrayDeque<>();

    private volatile int size;

    WorkerSet(Settings settings, ThreadSource threads) {
        this.pool = settings.name();
        this.threads = threads;
        this.watcherThreads = settings.get(Setting.VIRTUAL_THREADS)
                ? ThreadSource.daemons(WorkerSet.class.getClassLoader())
                : threads;
    }

    /** Starts the worker made for the lowest free index. If there is no thread for it, nothing has changed. */
    synchronized WorkerHandle start(IntFunction<WorkerLoop> maker) {
        int index = indexes.nextClearBit(0);
        WorkerLoop loop = maker.apply(index);
        workers.put(index, loop.worker);
        indexes.set(index);
        size = workers.size();
        try {
            threads.start(pool, String.valueOf(index), loop, thread -> loop.worker.thread = thread);
            return loop.worker;
        } catch (IllegalStateException e) {
            // A stage that left would let items pass as handled that its handler has never seen.
            if (!loop.worker.reader.isShared()) {
                loop.leave();
            }
            remove(loop.worker);
            throw e;
        }
    }

    /** Starts a thread that shutdown will wait for, though it is no worker. */
    public void startHelper(String role, Runnable body, Consumer<Thread> beforeStart) {
        startHelper(threads, role, body, beforeStart);
    }

    synchronized void startHelper(ThreadSource source, String role, Runnable body, Consumer<Thread> beforeStart) {
        ending.removeIf(thread -> !thread.isAlive());
        ending.add(source.start(pool, role, body, beforeStart));
    }

    synchronized void remove(WorkerHandle worker) {
        workers.remove(worker.index);
        indexes.clear(worker.index);
        size = workers.size();
        // Threads end soon after they come here, so two looks for each arrival keep the list short.
        for (int looks = Math.min(2, ending.size()); looks > 0; looks--) {
            Thread earlier = ending.remove();
            if (earlier.isAlive()) {
                ending.add(earlier);
            }
        }
        if (worker.thread != null) {
            ending.add(worker.thread);
        }
    }

    public int size() {
        return size;
    }

    public int busy() {
        return (int) handles().stream().filter(WorkerHandle::isBusy).count();
    }

    /** The workers, by ascending index. */
    public synchronized List<WorkerHandle> handles() {
        return List.copyOf(workers.values());
    }

    public void requestAll(WorkerHandle.Request request) {
        handles().forEach(worker -> worker.request(request));
    }

    /** When this returns, no worker takes another entry before it has looked at the pool's state. */
    public void awaitTakesUnderWay() {
        requestAll(WorkerHandle.Request.RECHECK);
        long deadline = System.nanoTime() + LONGEST_POLL_NANOS;
        for (WorkerHandle worker : handles()) {
            while (worker.isTaking() && deadline - System.nanoTime() > 0) {
                Backoff.pause();
            }
        }
    }

    public List<Object> heldEntries() {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Object> entries = new ArrayList<>();
        for (WorkerHandle worker : handles()) {
            // Side by side on a ring, two workers can hold the same entry.
            List<Object> held = worker.heldEntries();
            held.stream()
                    .filter(entry -> !worker.reader.isShared() || !seen.contains(entry))
                    .forEach(entries::add);
            seen.addAll(held);
        }
        return entries;
    }

    /** Whether there are workers, and the last init of each has failed. */
    public synchronized boolean allFailInit() {
        return !workers.isEmpty() && workers.values().stream().allMatch(worker -> worker.initFailure != null);
    }

    /** Describes a worker whose init fails, if there is one. */
    public Optional<String> initProblem() {
        for (WorkerHandle worker : handles()) {
            Throwable failure = worker.initFailure;
            if (failure != null) {
                // Only the class: health endpoints are often public, and a message may hold a URL or a password.
                return Optional.of("worker " + worker.index + " cannot init: "
                        + failure.getClass().getName());
            }
        }
        return Optional.empty();
    }

    /** Waits for the end of every thread but the caller's and the exempt ones. */
    public boolean join(long nanos, Set<Thread> exempt) throws InterruptedException {
        long deadline = System.nanoTime() + nanos;
        for (List<Thread> alive = aliveThreads(exempt); !alive.isEmpty(); alive = aliveThreads(exempt)) {
            for (Thread thread : alive) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
                if (thread.isAlive() && deadline - System.nanoTime() <= 0) {
                    return false;
                }
            }
        }
        return true;
    }

    private synchronized List<Thread> aliveThreads(Set<Thread> exempt) {
        return Stream.concat(workers.values().stream().map(worker -> worker.thread), ending.stream())
                .filter(thread -> thread != null
                        && thread.isAlive()
                        && thread != Thread.currentThread()
                        && !exempt.contains(thread))
                .toList();
    }
}
