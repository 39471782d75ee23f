package io.threadload.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.threadload.Batch;
import io.threadload.ThreadLoad;
import io.threadload.ThreadLoadPool;
import io.threadload.Undelivered;
import io.threadload.Worker;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code batch-failure=split} and {@code after-failure=skip}. */
class BadItemTest extends PoolTest {

    @ParameterizedTest
    @CsvSource({
        "threads=1, 0",
        "threads=1, 37",
        "threads=1, 99",
        "type=disruptor, 50",
        "threads=1 key-routing=any, 63",
        "threads=1 retries=unlimited abort-on=java.lang.ArithmeticException retry-mode=deferred, 12"
    })
    void oneBadItemInAHundredCostsFifteenCallsAtMostAndHarmsNoOther(String kind, int bad) {
        AtomicInteger calls = new AtomicInteger();
        ThreadLoad<Integer> load =
                keep(with(ThreadLoads.load("test", Integer.class), kind + " batch-wait=1h batch-failure=split")
                        .batchHandler((Batch<Integer> batch) -> {
                            calls.incrementAndGet();
                            if (batch.contains(bad)) {
                                throw new ArithmeticException();
                            }
                            handled.addAll(batch);
                        })
                        .start());
        numbers(100).forEach(item -> load.publish("key", item));
        awaitIdle(load);
        assertThat(handled)
                .isEqualTo(numbers(100).stream().filter(item -> item != bad).toList());
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(bad);
        assertThat(calls.get() - 1).isBetween(12, 15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"in-place", "deferred"})
    void aBatchUsesUpItsRetriesBeforeItIsSplit(String mode) {
        ThreadLoadPool<Integer> pool = keep(
                builder("threads=1 batch-size=4 batch-wait=1h batch-failure=split retries=1 retry-backoff=0 retry-mode="
                                + mode)
                        .batchHandler((Batch<Integer> batch) -> {
                            handled.add(batch);
                            Objects.checkIndex(Collections.max(batch), 3);
                        })
                        .start());
        numbers(4).forEach(item -> pool.publish("key", item));
        awaitIdle(pool);
        assertThat(handled)
                .containsExactly(numbers(4), numbers(4), List.of(0, 1), List.of(2, 3), List.of(2), List.of(3));
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"in-place", "deferred"})
    void splittingOffAnAbortedItemUsesUpNoRetriesOfTheOthers(String mode) {
        AtomicInteger outage = new AtomicInteger(2);
        ThreadLoadPool<Integer> pool =
                keep(builder("threads=1 batch-size=16 batch-wait=200ms batch-failure=split retries=2"
                                + " retry-backoff=0 abort-on=java.lang.ArithmeticException retry-mode=" + mode)
                        .batchHandler((Batch<Integer> batch) -> {
                            if (batch.contains(0)) {
                                throw new ArithmeticException();
                            } else if (batch.contains(1) && outage.getAndDecrement() > 0) {
                                throw new IOException();
                            }
                            handled.addAll(batch);
                        })
                        .start());
        pool.pause();
        numbers(16).forEach(item -> pool.publish("key", item));
        pool.resume();
        awaitIdle(pool);
        assertThat(handled).isEqualTo(numbers(16).subList(1, 16));
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"type=disruptor", "threads=1", "threads=1 retry-mode=deferred"})
    void whatCouldNotBeStoredIsNotConfirmed(String kind) {
        List<Integer> replicated = new CopyOnWriteArrayList<>();
        ThreadLoad<Integer> load = keep(with(
                        ThreadLoads.load("test", Integer.class), kind + " after-failure=skip retries=1 retry-backoff=0")
                .handler(HandlerSpec.<Integer>of(item -> Objects.checkIndex(item % 2, 1))
                        .priority(1))
                .handler(HandlerSpec.<Integer>of(replicated::add).priority(1))
                .batchHandler(HandlerSpec.<Batch<Integer>>of(handled::addAll).priority(2))
                .start());
        numbers(6).forEach(item -> load.publish("key", item));
        awaitIdle(load);
        assertThat(handled).containsExactly(0, 2, 4);
        assertThat(replicated).isEqualTo(numbers(6));
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(1, 3, 5);
        assertThat(load.stats().handled()).isEqualTo(3);
    }

    @Test
    void nothingIsConfirmedOnceTheStageThatStoresHasTerminated() {
        ThreadLoad<Integer> ring = keep(with(ThreadLoads.disruptor("test", Integer.class), "after-failure=skip")
                .handler(HandlerSpec.stateful(
                                worker -> worker, (Integer item, Worker worker) -> worker.terminate(), worker -> {})
                        .priority(1))
                .handler(HandlerSpec.<Integer>of(handled::add).priority(2))
                .start());
        ring.publishAll(numbers(3));
        awaitIdle(ring);
        assertThat(handled).containsExactly(0);
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(1, 2);
    }
}
