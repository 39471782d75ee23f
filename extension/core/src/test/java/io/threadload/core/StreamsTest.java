package io.threadload.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.threadload.Output;
import io.threadload.RejectedItemException;
import io.threadload.StreamsProcessor;
import io.threadload.Undelivered;
import io.threadload.Worker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class StreamsTest extends PoolTest {
    /** Gives its id as often as it has pieces, and notices being read by two threads at once. */
    static final class Source implements AutoCloseable {
        static final int ENDLESS = -1;
        static final int BROKEN = -2;
        static final int SILENT = -3;

        final int id;
        final AtomicInteger reads = new AtomicInteger();
        final AtomicInteger closes = new AtomicInteger();
        private final AtomicBoolean inUse = new AtomicBoolean();
        private final int pieces;

        Source(int id, int pieces) {
            this.id = id;
            this.pieces = pieces;
        }

        void read(Output<Integer> output) {
            assertThat(inUse.getAndSet(true)).isFalse();
            int read = reads.incrementAndGet();
            if (pieces != SILENT && pieces != BROKEN) {
                output.emit(id, id);
            }
            if (read == pieces) {
                output.end();
            }
            inUse.set(false);
            if (pieces == BROKEN) {
                throw new IllegalStateException("broken");
            }
        }

        @Override
        public void close() {
            closes.incrementAndGet();
        }
    }

    private StreamsBuilder<Source, Integer> streams(String settings) {
        return with(ThreadLoads.streams("test", Source.class, Integer.class), settings)
                .reader(Source::read);
    }

    @Test
    void fiveThousandStreamsOnTwoReadersAllAdvanceBesideAnEndlessAndABrokenOne() {
        StreamsProcessor<Source> streams = keep(streams("")
                .handler(piece -> {
                    if (piece > 1) {
                        handled.add(piece);
                    }
                })
                .start());
        List<Source> sources = numbers(5000).stream()
                .map(id -> new Source(id, id < 2 ? -1 - id : 3))
                .toList();
        sources.forEach(streams::add);
        until(() -> streams.size() == 1 && handled.size() == 3 * 4998);
        assertThat(threadsOf("test-read")).hasSize(2);
        assertThat(undelivered(Undelivered.Reason.FAILED)).containsExactly(sources.get(1));
        assertThat(streams.shutdown(Duration.ofMillis(400)).left())
                .filteredOn(Source.class::isInstance)
                .containsExactly(sources.get(0));
        assertThat(sources).allMatch(source -> source.closes.get() == 1);
        assertThat(threadsOf("test")).isEmpty();
    }

    @Test
    void aLoaderWaitsForAPlaceAndAddIsRefusedWithoutOne() {
        AtomicInteger loaded = new AtomicInteger();
        StreamsProcessor<Source> streams = keep(streams("max-streams=2 read-threads=3")
                .reader((source, output) -> {
                    gate.pass();
                    source.read(output);
                })
                .loader(output -> {
                    output.emit(new Source(loaded.getAndIncrement(), 1));
                    if (loaded.get() == 10) {
                        output.end();
                    }
                })
                .handler(handled::add)
                .start());
        until(() -> loaded.get() == 3);
        assertThat(threadsOf("test-read")).hasSize(3);
        assertRefused(RejectedItemException.Reason.FULL, () -> streams.add(new Source(99, 1)));
        gate.open();
        assertThat(streams.awaitIdle(LONG)).isTrue();
        assertThat(handled).containsExactlyInAnyOrderElementsOf(numbers(10));
    }

    @Test
    void anIdleStreamIsAskedLessAndLessOften() {
        StreamsProcessor<Source> streams =
                keep(streams("").handler(handled::add).start());
        Source silent = new Source(0, Source.SILENT);
        long start = System.nanoTime();
        streams.add(silent);
        until(() -> silent.reads.get() >= 7);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(63));
        assertThat(streams.shutdown(LONG).left()).containsExactly(silent);
    }

    @Test
    void shutdownReadsAFiniteStreamToItsEnd() {
        StreamsProcessor<Source> streams =
                keep(streams("capacity=2").handler(handled::add).start());
        streams.add(new Source(0, 500));
        assertThat(streams.shutdown(LONG).isComplete()).isTrue();
        assertThat(handled).hasSize(500);
        assertRefused(RejectedItemException.Reason.SHUT_DOWN, () -> streams.add(new Source(1, 1)));
    }

    @Test
    void aFailingReadRestartsTheReaderAndIsRetried() {
        AtomicInteger inits = new AtomicInteger();
        StreamsProcessor<Source> streams = keep(streams("read-threads=1 retries=2 retry-backoff=1ms")
                .readerPerWorker(() -> new StreamsBuilder.Reader<Source, Integer>() {
                    @Override
                    public void init(Worker worker) {
                        inits.incrementAndGet();
                    }

                    @Override
                    public void read(Source source, Output<Integer> output) {
                        source.read(output);
                    }
                })
                .handler(handled::add)
                .start());
        Source broken = new Source(0, Source.BROKEN);
        streams.add(broken);
        assertThat(streams.awaitIdle(LONG)).isTrue();
        streams.close();
        assertThat(broken.reads).hasValue(3);
        assertThat(inits).hasValue(4);
        assertThat(undelivered)
                .singleElement()
                .satisfies(report -> assertThat(report.cause()).hasMessage("broken"));
    }

    @Test
    void aStreamThatIsBeingRetriedAtShutdownIsLeftWithItsLastFailure() {
        StreamsProcessor<Source> streams = keep(streams("retries=unlimited retry-backoff=1h call-timeout=1h")
                .reader((source, output) -> {
                    throw new TimeoutException("the reader's own");
                })
                .handler(handled::add)
                .start());
        Source source = new Source(0, 1);
        streams.add(source);
        until(() -> streams.stats().retrying() == 1);

        assertThat(streams.shutdown(LONG).left()).containsExactly(source);

        assertThat(undelivered(Undelivered.Reason.SHUT_DOWN)).containsExactly(source);
        assertThat(undelivered.get(0).cause()).hasMessage("the reader's own");
        assertThat(streams.stats().timeouts()).isZero();
    }
}
