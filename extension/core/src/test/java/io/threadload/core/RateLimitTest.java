package io.threadload.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.threadload.BoundedExecutor;
import io.threadload.ThreadLoadPool;
import io.threadload.core.proof.Kind;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** These show only that nothing starts too soon. The benchmarks show that the rate is reached. */
class RateLimitTest extends PoolTest {

    @ParameterizedTest
    @EnumSource(Kind.class)
    void allWorkersShareTheLimit(Kind kind) {
        long start = System.nanoTime();
        Kind.Running pool = keep(kind.start("rate-limit=100/s", () -> handled::add, builder -> {}));
        pool.publish(numbers(11).toArray());
        assertThat(pool.awaitIdle(LONG)).isTrue();
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(100));
        assertThat(handled).hasSize(11);
    }

    @ParameterizedTest
    @ValueSource(strings = {"in-place", "deferred"})
    void aRetryWaitsItsTurnAndShutdownEndsTheWait(String mode) {
        ThreadLoadPool<Integer> pool = pool("rate-limit=1/h retries=9 retry-backoff=0 retry-mode=" + mode, item -> {
            handled.add(item);
            throw new IOException();
        });
        pool.publish(1);
        until(() -> pool.stats().retries() == 1);
        assertThat(pool.shutdown(SHORT).left()).containsExactly(1);
        assertThat(handled).containsExactly(1);
    }

    @Test
    void anItemCountsOnceHoweverManyHandlersItHas() {
        ThreadLoadPool<Integer> pool = keep(builder("rate-limit=1/h")
                .handler(handled::add)
                .handler(handled::add)
                .start());
        pool.submit(1).toCompletableFuture().join();
        assertThat(handled).containsExactly(1, 1);
    }

    @Test
    void tasksThatAreCancelledWhileTheyWaitUseUpNoStart() throws Exception {
        BoundedExecutor executor = keep(
                with(ThreadLoads.executor("test"), "rate-limit=1/s threads=10").start());
        executor.submit(() -> {}).get();
        for (int round = 0; round < 20; round++) {
            List<Future<Integer>> tasks =
                    numbers(10).stream().map(i -> executor.submit(() -> i)).toList();
            until(() -> executor.stats().queued() == 0);
            tasks.forEach(task -> task.cancel(false));
            until(() -> executor.stats().busyWorkers() == 0);
        }
        assertThat(executor.submit(() -> "next")).succeedsWithin(LONG).isEqualTo("next");
    }

    @ParameterizedTest
    @ValueSource(strings = {"caller-runs", "drop-newest", "drop-oldest"})
    void callersCannotRunTasksPastTheLimit(String overflow) {
        long start = System.nanoTime();
        BoundedExecutor executor =
                keep(with(ThreadLoads.executor("test"), "rate-limit=100/s threads=1 capacity=1 overflow=" + overflow)
                        .start());
        CompletableFuture<?>[] tasks = numbers(21).stream()
                .map(i -> CompletableFuture.runAsync(() -> handled.add(i), executor))
                .toArray(CompletableFuture<?>[]::new);
        assertThat(CompletableFuture.allOf(tasks)).succeedsWithin(LONG);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(200));
        assertThat(handled).containsExactlyInAnyOrderElementsOf(numbers(21));
    }

    @Test
    void anAbortEndsTheWaitOfACallerThatRunsItsTask() throws Exception {
        BoundedExecutor executor =
                keep(with(ThreadLoads.executor("test"), "rate-limit=1/h threads=1 capacity=1 overflow=caller-runs")
                        .start());
        executor.execute(gate::passIgnoringInterrupts);
        gate.awaitArrivals(1);
        executor.execute(() -> {});
        Background caller = background(() -> executor.submit(() -> "run").get()).awaitParked();

        assertThat(executor.shutdownNow()).hasSize(1);

        assertThat(caller.result()).isEqualTo("run");
    }
}
