package io.threadload.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.threadload.BoundedExecutor;
import io.threadload.StreamsProcessor;
import io.threadload.ThreadLoadPool;
import io.threadload.Undelivered;
import io.threadload.core.proof.Kind;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CallTimeoutTest extends PoolTest {

    private static void hang() throws InterruptedException {
        new CountDownLatch(1).await();
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void aHungCallIsEndedAndItsWorkerGoesOn(Kind kind) {
        Kind.Running pool = keep(kind.start(
                "call-timeout=200ms" + (kind == Kind.DISRUPTOR ? "" : " threads=1"),
                () -> item -> {
                    if (item.equals("hangs")) {
                        hang();
                    }
                    handled.add(Thread.currentThread().isInterrupted() ? "interrupted" : item);
                },
                builder -> builder.onUndelivered(undelivered::add)));
        pool.publish("hangs", "next");
        assertThat(pool.awaitIdle(LONG)).isTrue();
        assertThat(handled).containsExactly("next");
        assertThat(undelivered).singleElement().satisfies(report -> {
            assertThat(report.cause())
                    .isInstanceOf(TimeoutException.class)
                    .hasMessageContaining("call-timeout of 200 ms");
            assertThat(report.cause().getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().equals("hang"));
        });
        assertThat(pool.stats().timeouts()).isEqualTo(1);
        pool.close();
        assertThat(threadsOf("test")).isEmpty();
    }

    @Test
    void aKeyIsFreeOnlyWhenItsCallHasReturnedAndThatCallHasFailed() throws Exception {
        ThreadLoadPool<Integer> pool = pool("call-timeout=200ms key-routing=any", item -> {
            if (item == 0) {
                assertThatThrownBy(CallTimeoutTest::hang).isInstanceOf(InterruptedException.class);
                gate.passIgnoringInterrupts();
            }
            handled.add(item);
        });
        numbers(2).forEach(item -> pool.publish("key", item));
        gate.awaitArrivals(1);
        assertThat(pool.awaitIdle(SHORT)).isFalse();
        assertThat(handled).isEmpty();
        gate.open();
        awaitIdle(pool);
        assertThat(handled).containsExactly(0, 1);
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(0);
    }

    @Test
    void aHandlerThatWaitsForALaterItemOfItsOwnKeyIsShownAndEnded() {
        AtomicReference<ThreadLoadPool<Integer>> self = new AtomicReference<>();
        try (Log log = new Log()) {
            self.set(pool("call-timeout=500ms stall-timeout=10ms", item -> {
                if (item == 0) {
                    self.get().submit("key", 1).toCompletableFuture().get();
                }
                handled.add(item);
            }));
            self.get().publish("key", 0);
            awaitIdle(self.get());
            assertThat(log.lines()).anyMatch(line -> line.contains("has stalled"));
        }
        assertThat(handled).containsExactly(1);
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(0);
    }

    @Test
    void nestedInvokeAllOnAllWorkersIsEnded() {
        BoundedExecutor executor = keep(with(ThreadLoads.executor("test"), "threads=1 call-timeout=100ms")
                .start());
        Future<?> outer = executor.submit(() -> executor.invokeAll(List.of(() -> 1)));
        assertThatThrownBy(outer::get).hasCauseInstanceOf(TimeoutException.class);
    }

    @Test
    void aTimeOutCanBeRetried() {
        AtomicInteger calls = new AtomicInteger();
        ThreadLoadPool<Integer> pool = pool(
                "call-timeout=100ms retries=5 retry-backoff=0 retry-on=java.util.concurrent.TimeoutException", item -> {
                    if (calls.getAndIncrement() == 0) {
                        hang();
                    }
                });
        pool.submit(1).toCompletableFuture().join();
        assertThat(pool.stats().retries()).isPositive().isEqualTo(pool.stats().timeouts());
    }

    @Test
    void aReaderThatWaitsForRoomHasNotHung() {
        StreamsProcessor<String> streams = keep(with(
                        ThreadLoads.streams("test", String.class, Integer.class),
                        "call-timeout=300ms threads=1 capacity=1 rate-limit=10/s")
                .reader((stream, output) -> {
                    numbers(8).forEach(output::emit);
                    output.end();
                })
                .handler(handled::add)
                .start());
        streams.add("s");
        assertThat(streams.awaitIdle(LONG)).isTrue();
        assertThat(handled).isEqualTo(numbers(8));
        assertThat(undelivered).isEmpty();
    }

    @Test
    void aReaderThatHangsCountsAsATimeoutOfItsProcessor() {
        StreamsProcessor<String> streams =
                keep(with(ThreadLoads.streams("test", String.class, Integer.class), "call-timeout=20ms")
                        .reader((stream, output) -> hang())
                        .handler(handled::add)
                        .start());
        streams.add("s");
        assertThat(streams.awaitIdle(LONG)).isTrue();
        assertThat(streams.stats().timeouts()).isOne();
    }

    @Test
    void oneThreadTimesAllWorkersAndSleepsWhileNoneIsInACall() throws Exception {
        ThreadLoadPool<Integer> pool = pool("threads=20 call-timeout=1ms", item -> {});
        pool.publishAll(numbers(50));
        awaitIdle(pool);
        List<Thread> timers = threadsOf("test").stream()
                .filter(thread -> !thread.getName().matches(".*-\\d+"))
                .toList();
        assertThat(timers).hasSize(1);
        LongSupplier sleeps = () -> ManagementFactory.getThreadMXBean()
                .getThreadInfo(timers.get(0).getId())
                .getWaitedCount();
        until(() -> {
            long before = sleeps.getAsLong();
            LockSupport.parkNanos(SHORT.toNanos());
            return sleeps.getAsLong() == before;
        });
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void virtualWorkersThatHoldEveryCarrierAreInterrupted() {
        int carriers = Runtime.getRuntime().availableProcessors();
        ThreadLoadPool<Integer> pool = pool("virtual-threads=true call-timeout=50ms threads=" + carriers, item -> {
            while (!Thread.interrupted()) {
                Thread.onSpinWait();
            }
        });
        numbers(carriers).forEach(pool::publish);
        awaitIdle(pool);
        assertThat(undelivered(Undelivered.Reason.FAILED)).hasSize(carriers);
    }
}
