package io.threadload.core.internal.sync;

import static io.threadload.core.proof.Interleavings.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.threadload.core.proof.Race;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A lost signal leaves a thread asleep, which the model checker reports as a hang. */
public class WaitingRacesTest {
    private final WaitQueue room = new WaitQueue();
    private final AtomicInteger tokens = new AtomicInteger();
    private int guarded;

    private void give() {
        tokens.incrementAndGet();
        room.signal();
    }

    private void take() {
        while (tokens.getAndUpdate(count -> Math.max(0, count - 1)) == 0) {
            awaitToken(null);
        }
        if (tokens.get() > 0) {
            room.signal();
        }
    }

    private void awaitToken(Waiter waiter) {
        assertTrue(room.await(waiter, () -> tokens.get() > 0, WaitQueue.FOREVER));
    }

    @Test
    @Race(60)
    public void aSignalReachesAThreadThatIsFallingAsleep() throws Exception {
        together(this::give, this::take);

        assertFalse(room.needsSignal());
    }

    @Test
    @Race(100)
    public void aSignalThatWakesNobodyIsPassedOnByWhoeverWasSearching() throws Exception {
        together(
                () -> {
                    give();
                    give();
                },
                this::take,
                this::take);

        assertEquals(0, tokens.get());
    }

    @Test
    @Race(60)
    public void signalAllReachesEverySleeper() throws Exception {
        together(
                () -> {
                    tokens.set(1);
                    room.signalAll();
                },
                () -> awaitToken(null),
                () -> awaitToken(null));
    }

    @Test
    @Race(60)
    public void aSignalForAWaiterReachesItsThread() throws Exception {
        Waiter waiter = new Waiter();

        together(
                () -> {
                    tokens.set(1);
                    room.signal(waiter);
                },
                () -> awaitToken(waiter));
    }

    @Test
    @Race(60)
    public void aSpinLockLetsOneThreadInAtATime() throws Exception {
        SpinLock lock = new SpinLock(new FloodDetector());
        Runnable count = () -> {
            lock.lock();
            guarded++;
            lock.unlock();
        };

        together(count, count, count);

        assertEquals(3, guarded);
    }
}
