package io.threadload.core.internal.queue;

import static io.threadload.core.proof.Interleavings.together;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.threadload.core.internal.sync.FloodDetector;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.sync.Waiter;
import io.threadload.core.proof.Race;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sticky routing with two buckets, of which the key's is the one that is given away. */
public class KeyRacesTest {
    private static final int HASH = 1;

    private final WaitQueue workers = new WaitQueue();
    private final KeyRouter owners = new KeyRouter(workers, 1);
    private final WorkerQueue giver = new WorkerQueue(new Waiter(), new FloodDetector());
    private final WorkerQueue receiver = new WorkerQueue(new Waiter(), new FloodDetector());

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Race(40)
    public void aKeyThatPassesToAnotherWorkerKeepsItsOrderAndWakesThatWorker(boolean giverExits) throws Exception {
        owners.join(giver);
        owners.put(1, HASH, 0, 0);
        owners.join(receiver);
        together(
                giverExits ? () -> owners.leave(giver) : () -> owners.rebalance(giver),
                () -> owners.put(2, HASH, 1, 0),
                () -> {
                    assertEquals(1, receive());
                    assertEquals(2, receive());
                });
        assertEquals(0, giver.size());
    }

    private Object receive() {
        workers.await(receiver.waiter, () -> receiver.size() > 0, WaitQueue.FOREVER);
        return receiver.poll(0);
    }
}
