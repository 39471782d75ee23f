package io.threadload.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.threadload.Handler;
import io.threadload.ThreadLoad;
import io.threadload.Undelivered;
import io.threadload.Worker;
import io.threadload.core.HandlerSpec;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The failure policies, with the tries kept in the row. */
@ParameterizedClass
@EnumSource(Product.class)
class RetryTest extends OnDatabase {
    RetryTest(Product product) {
        super(product);
    }

    private ThreadLoad<String> attempting(Handler<String> handler, String... settings) {
        return start(builder("orders", String.class, settings)
                .handler(HandlerSpec.<String, Worker>stateful(
                        worker -> worker,
                        (item, worker) -> {
                            handled.add(item + "#" + worker.attempt());
                            handler.exec(item);
                        },
                        worker -> {})));
    }

    private static void failIfBad(String item) throws IOException {
        if (item.startsWith("bad")) {
            throw new IOException(item);
        }
    }

    @Test
    void triesAndTheirPauseSurviveARestartAndHoldBackOnlyTheirKey() {
        String[] settings = {"threads=1", "retries=1", "retry-backoff=1h"};
        ThreadLoad<String> first = attempting(RetryTest::failIfBad, settings);
        first.publish("a", "bad");
        first.publish("a", "behind");
        first.publish("b", "other");
        await("the other key is done", () -> rows() == 2);
        first.close();
        assertThat(
                        number(
                                "SELECT COUNT(*) FROM threadload_items WHERE attempts = 1 AND due_at > CURRENT_TIMESTAMP + INTERVAL '40' MINUTE"))
                .isOne();
        ThreadLoad<String> second = attempting(RetryTest::failIfBad, settings);
        second.publish("b", "after the restart");
        await("that is done too", () -> rows() == 2);

        sql("UPDATE threadload_items SET due_at = CURRENT_TIMESTAMP WHERE state = 'waiting'");
        awaitIdle(second);

        assertThat(handled).containsExactly("bad#1", "other#1", "after the restart#1", "bad#2", "behind#1");
        assertThat(JdbcQueue.of(second).deadRows(0, 10))
                .extracting(DeadRow::attempts)
                .containsExactly(2);
        assertThat(undelivered).extracting(Undelivered::item).containsExactly("bad");
    }

    @ParameterizedTest
    @ValueSource(strings = {"batched", "atomic"})
    void rowsThatAreRetriedForLongerThanTheStallTimeoutTurnHealthDownUntilTheyAreHandled(String completion) {
        AtomicBoolean away = new AtomicBoolean(true);
        ThreadLoad<String> pool = worker(
                item -> failIfBad(away.get() ? "bad" : item),
                "retries=unlimited",
                "retry-backoff=10ms",
                "retry-max-backoff=10ms",
                "stall-timeout=500ms",
                "jdbc.completion=" + completion);
        ThreadLoad<String> publisher = publisher("stall-timeout=1ms");
        publisher.publish("a", "first");
        publisher.publish("a", "behind");
        publisher.publish("b", "other");

        await(
                "health is down",
                () -> healthProblem(pool).equals(Optional.of("an item has been retried for more than 500 ms")));
        await("the oldest row of each key is counted", () -> pool.stats().retrying() == 2);
        assertThat(healthProblem(publisher)).isEmpty();
        assertThat(publisher.stats().retrying()).isZero();

        away.set(false);
        awaitIdle(pool);
        await("health is up", () -> healthProblem(pool).isEmpty());
        await("nothing is retried", () -> pool.stats().retrying() == 0);
    }

    @Test
    void theTimeOfARetryOutlastsARestartAndBeginsAnewAfterAReplayByHand() {
        String[] settings = {"retries=5", "retry-backoff=1h", "stall-timeout=1h"};
        ThreadLoad<String> first = worker(RetryTest::failIfBad, settings);
        first.publish("bad");
        await("the row waits", () -> first.stats().retrying() == 1);
        assertThat(healthProblem(first)).isEmpty();
        first.close();
        sql("UPDATE threadload_items SET failed_at = CURRENT_TIMESTAMP - INTERVAL '2' HOUR");

        ThreadLoad<String> second = worker(RetryTest::failIfBad, settings);
        await("health is down", () -> healthProblem(second).isPresent());

        sql("UPDATE threadload_items SET state = 'ready', due_at = NULL, attempts = 0");
        await("it has failed anew", () -> number("SELECT attempts FROM threadload_items") == 1);
        assertThat(
                        number(
                                "SELECT COUNT(*) FROM threadload_items WHERE failed_at > CURRENT_TIMESTAMP - INTERVAL '1' HOUR"))
                .isOne();
        await("health is up", () -> healthProblem(second).isEmpty());
    }

    @Test
    void retriesThatAreAlwaysDueStarveNoNewRow() {
        ThreadLoad<String> pool =
                attempting(RetryTest::failIfBad, "threads=1", "capacity=1", "retries=unlimited", "retry-backoff=0");
        pool.publishAll(IntStream.range(0, 30).mapToObj(i -> "bad" + i).toList());
        pool.publish("good");

        await("the good row is handled", () -> handled.contains("good#1"));
    }

    @Test
    void aDelayedRowIsNoRetry() {
        publisher().publishAll(List.of("delayed", "failed"));
        sql("UPDATE threadload_items SET state = 'waiting', due_at = CURRENT_TIMESTAMP + INTERVAL '1' HOUR");
        sql("UPDATE threadload_items SET attempts = 1, failed_at = CURRENT_TIMESTAMP WHERE id = 2");
        ThreadLoad<String> pool = worker(item -> {}, "retries=1");

        await("the rows are counted", () -> pool.stats().retrying() > 0);

        assertThat(pool.stats().retrying()).isOne();
    }

    @ParameterizedTest
    @CsvSource({"batched, 1", "batched, 7", "atomic, 1", "atomic, 7"})
    void keysKeepTheirOrderThroughRandomFailures(String completion, int batchSize) {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("seed " + seed);
        Random random = new Random(seed);
        KeyOrder order = new KeyOrder();
        KeyOrder.publish(publisher(), 12, 0, 30);
        ThreadLoad<String> last = null;
        for (int instance = 0; instance < 2; instance++) {
            last = start(builder(
                            "orders", String.class, "retries=unlimited", "retry-backoff=1ms", "retry-max-backoff=2ms")
                    .set("jdbc.completion", completion)
                    .set("batch-size", batchSize)
                    .capacity(30)
                    .batchHandler(batch -> {
                        if (random.nextInt(6) == 0) {
                            throw new IOException("seed " + seed);
                        }
                        batch.forEach(order::handle);
                    }));
        }

        awaitIdle(last);

        order.verify(12, 30);
        assertThat(undelivered).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRetryDoesNotOvertakeAnOlderItemThatHasYetToReachTheNextHandler(boolean nextFailsToo) {
        ThreadLoad<String> publisher = publisher();
        numbers(3).forEach(item -> publisher.publish("key", item));
        AtomicBoolean firstFails = new AtomicBoolean(true);
        AtomicBoolean nextFails = new AtomicBoolean(nextFailsToo);
        Handler<String> first = item -> failIfBad(item.equals("1") && firstFails.getAndSet(false) ? "bad" : item);
        ThreadLoad<String> pool =
                start(builder("orders", String.class, "threads=1", "retries=3", "retry-backoff=1ms", "batch-wait=50ms")
                        .handler(HandlerSpec.of(first).priority(1))
                        .batchHandler(batch -> {
                            failIfBad(nextFails.getAndSet(false) ? "bad" : "good");
                            handled.addAll(batch);
                        }));

        awaitIdle(pool);

        assertThat(handled).isEqualTo(numbers(3));
    }

    @Test
    void abortOnMakesARowDeadAtOnce() {
        ThreadLoad<String> pool = attempting(RetryTest::failIfBad, "retries=5", "abort-on=java.io.IOException");
        pool.publish("bad");

        awaitIdle(pool);

        assertThat(handled).containsExactly("bad#1");
        assertThat(sql("SELECT state FROM threadload_items")).containsExactly("dead");
    }

    @ParameterizedTest
    @ValueSource(strings = {"batched", "atomic"})
    void aSplitBatchLeavesOnlyItsBadItemDead(String completion) {
        ThreadLoad<String> publisher = publisher();
        numbers(20).forEach(item -> publisher.publish("key", item.equals("7") ? "bad" : item));
        ThreadLoad<String> pool =
                start(builder("orders", String.class, "batch-failure=split", "retries=1", "retry-backoff=1ms")
                        .set("jdbc.completion", completion)
                        .set("batch-wait", "30ms")
                        .batchHandler(batch -> {
                            for (String item : batch) {
                                failIfBad(item);
                            }
                            handled.addAll(batch);
                        }));

        awaitIdle(pool);

        assertThat(handled)
                .isEqualTo(
                        numbers(20).stream().filter(item -> !item.equals("7")).toList());
        assertThat(undelivered).extracting(Undelivered::item).containsExactly("bad");
    }

    @Test
    void anItemDoesNotShareTheFateOfOneThatHasFailedMoreOften() {
        publisher().publishAll(List.of("veteran", "fresh"));
        sql("UPDATE threadload_items SET attempts = 3 WHERE id = 1");
        AtomicBoolean first = new AtomicBoolean(true);

        awaitIdle(start(builder(
                        "orders",
                        String.class,
                        "threads=1",
                        "retries=3",
                        "retry-backoff=1ms",
                        "batch-size=2",
                        "batch-wait=200ms")
                .batchHandler(batch -> {
                    if (first.getAndSet(false)) {
                        throw new IOException();
                    }
                    handled.addAll(batch);
                })));

        assertThat(handled).contains("fresh");
    }

    @Test
    void aCallThatTimesOutIsATry() {
        ThreadLoad<String> pool =
                attempting(item -> release.await(), "call-timeout=50ms", "retries=1", "retry-backoff=1ms");
        pool.publish("hangs");

        awaitIdle(pool);

        assertThat(handled).containsExactly("hangs#1", "hangs#2");
        assertThat(JdbcQueue.of(pool).deadRows(0, 1).get(0).cause().orElseThrow())
                .contains("TimeoutException");
    }

    @Test
    void keyCapacityLosesAndReordersNothing() {
        KeyOrder order = new KeyOrder();
        KeyOrder.publish(publisher(), 3, 0, 30);

        awaitIdle(worker(order::handle, "key-capacity=2"));

        order.verify(3, 30);
    }
}
