package io.threadload.core.internal.queue;

import static io.threadload.core.proof.Interleavings.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.proof.Race;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

public class CapacityRacesTest {
    private final Capacity capacity = new Capacity(2);
    private final AtomicInteger admitted = new AtomicInteger();

    private void count(int places) {
        admitted.addAndGet(places);
    }

    @Test
    @Race(100)
    public void everyPlaceIsGivenOutOnceWhileAnotherIsFreed() throws Exception {
        count(capacity.admitSome(1, Origin.EXTERNAL));

        together(
                () -> capacity.release(1),
                () -> count(capacity.admitSome(2, Origin.EXTERNAL)),
                () -> count(capacity.admitSome(1, Origin.EXTERNAL)));

        assertTrue(admitted.get() >= 2 && admitted.get() <= 3);
        count(capacity.admitSome(9, Origin.EXTERNAL));
        assertEquals(3, admitted.get());
        assertEquals(2, capacity.placesInUse());
    }

    @Test
    @Race(100)
    public void whoeverClosesTheGateCountsAllWhoGotThrough() throws Exception {
        AtomicLong seen = new AtomicLong();

        together(
                () -> {
                    capacity.close();
                    seen.set(capacity.accepted());
                },
                () -> count(capacity.admitSome(1, Origin.INTERNAL)),
                () -> count(capacity.admitWithoutPlace(Origin.INTERNAL) == AdmitResult.ADMITTED ? 1 : 0));

        assertTrue(seen.get() >= admitted.get());
        assertEquals(admitted.get(), capacity.accepted());
    }

    @Test
    @Race(60)
    public void closingTheGateWakesAllWhoWaitForRoom() throws Exception {
        count(capacity.admitSome(2, Origin.EXTERNAL));

        together(capacity::closeToExternal, this::awaitAnswer, this::awaitAnswer);

        assertEquals(AdmitResult.SHUT_DOWN, capacity.peek(Origin.EXTERNAL));
    }

    private void awaitAnswer() {
        assertTrue(capacity.publishers()
                .await(null, () -> capacity.peek(Origin.EXTERNAL) != AdmitResult.FULL, WaitQueue.FOREVER));
    }
}
