package io.threadload.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.threadload.Handler;
import io.threadload.RejectedItemException;
import io.threadload.ThreadLoad;
import io.threadload.ThreadLoadPool;
import io.threadload.Undelivered;
import io.threadload.core.internal.engine.Owned;
import io.threadload.core.internal.engine.ShutdownCoordinator;
import io.threadload.core.proof.Pairs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** What the engine's feature tests share. Every pool that a test starts is shut down after it. */
@Timeout(60)
abstract class PoolTest {
    static final Duration LONG = Duration.ofSeconds(30);
    static final Duration SHORT = Duration.ofMillis(30);

    final List<Object> handled = Collections.synchronizedList(new ArrayList<>());
    final List<Undelivered> undelivered = Collections.synchronizedList(new ArrayList<>());
    final Gate gate = new Gate();

    private final List<AutoCloseable> started = new ArrayList<>();

    /** Holds the calls that reach it until the test lets them through. */
    static final class Gate {
        private final Semaphore arrived = new Semaphore(0);
        private final Semaphore passes = new Semaphore(0);

        void pass() throws InterruptedException {
            arrived.release();
            passes.acquire();
        }

        void passIgnoringInterrupts() {
            arrived.release();
            passes.acquireUninterruptibly();
        }

        void awaitArrivals(int count) throws InterruptedException {
            assertThat(arrived.tryAcquire(count, LONG.toSeconds(), TimeUnit.SECONDS))
                    .as("arrivals at the gate")
                    .isTrue();
        }

        void let(int count) {
            passes.release(count);
        }

        void open() {
            passes.release(10_000_000);
        }
    }

    /** A call on a thread of its own. */
    record Background(Thread thread, FutureTask<Object> task) {
        Background awaitParked() {
            until(() -> thread.getState() == Thread.State.WAITING || thread.getState() == Thread.State.TIMED_WAITING);
            return this;
        }

        Object result() throws Exception {
            return task.get(LONG.toSeconds(), TimeUnit.SECONDS);
        }

        void assertRefused(RejectedItemException.Reason reason) {
            assertThatThrownBy(this::result)
                    .cause()
                    .isInstanceOfSatisfying(
                            RejectedItemException.class,
                            e -> assertThat(e.reason()).isEqualTo(reason));
        }
    }

    @AfterEach
    final void shutDown() {
        gate.open();
        for (AutoCloseable pool : started) {
            ShutdownCoordinator.within(Duration.ZERO, Owned.ownerOf(pool).participants());
        }
    }

    /** Applies settings written as {@code "threads=1 capacity=4"}, and records what is undelivered. */
    final <B extends Builder<B>> B with(B builder, String settings) {
        Pairs.forEach(settings, builder::set);
        return builder.onUndelivered(undelivered::add);
    }

    final <P extends AutoCloseable> P keep(P pool) {
        started.add(pool);
        return pool;
    }

    final LoadBuilder<Integer, ThreadLoadPool<Integer>> builder(String settings) {
        return with(ThreadLoads.pool("test", Integer.class), settings);
    }

    final ThreadLoadPool<Integer> pool(String settings, Handler<Integer> handler) {
        return keep(builder(settings).handler(handler).start());
    }

    /** Records an item once the gate has let it through. */
    final void gated(Object item) throws InterruptedException {
        gate.pass();
        handled.add(item);
    }

    final List<Object> undelivered(Undelivered.Reason reason) {
        return List.copyOf(undelivered).stream()
                .filter(u -> u.reason() == reason)
                .map(Undelivered::item)
                .toList();
    }

    static Background background(Callable<Object> call) {
        FutureTask<Object> task = new FutureTask<>(call);
        Thread thread = new Thread(task);
        thread.start();
        return new Background(thread, task);
    }

    static void awaitIdle(ThreadLoad<?> pool) {
        assertThat(pool.awaitIdle(LONG)).as("idle").isTrue();
    }

    static void assertRefused(
            RejectedItemException.Reason reason, org.assertj.core.api.ThrowableAssert.ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOfSatisfying(RejectedItemException.class, e -> {
            assertThat(e.reason()).isEqualTo(reason);
            assertThat(e.pool()).isEqualTo("test");
        });
    }

    /** For states that nothing signals, such as a thread's. */
    static void until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + LONG.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).as("time left to wait").isPositive();
            LockSupport.parkNanos(200_000);
        }
    }

    static List<Integer> numbers(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    static List<Thread> threadsOf(String pool) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("threadload-" + pool + "-"))
                .toList();
    }
}
