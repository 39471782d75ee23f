package io.threadload.core.internal.engine;

import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.settings.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Shuts pools down together, on the caller's thread.
 *
 * <ol>
 *   <li>It prepares all pools, and then has all drain: external publishers are refused, but handlers may still publish.
 *   <li>It waits until all are quiescent, and has the workers run their stop methods. Those may publish too, so this step
 *       repeats until a round passes in which no pool accepted anything.
 *   <li>It closes the pools, waits for their threads to end, and terminates them.
 * </ol>
 *
 * <p>A pool that is still busy at its timeout is aborted and terminated by itself, and the others go on. Its workers are
 * interrupted, and run their stop methods as they exit. One that does not return in time is left behind. A timeout is put off
 * while a pool with a longer one may still be feeding this pool. An idle pool gets one more second for its stop methods.
 */
public final class ShutdownCoordinator {
    /** How long interrupted workers get to return and stop, and idle ones to stop when time is up. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final int FURTHER_INTERRUPTS = 5;
    private static final long BETWEEN_INTERRUPTS_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** Set on a coordinating thread, whose listeners may publish: the time until which they may wait for room. */
    private static final ThreadLocal<Long> COORDINATING = new ThreadLocal<>();

    private final List<Member> open = new ArrayList<>();

    private static final class Member {
        final ShutdownParticipant participant;
        final long timeout;
        /** When its own timeout ends. */
        final long due;

        /** When it is next checked, which is later than that if it has been given more time. */
        long deadline;

        long accepted;
        boolean extended;

        Member(ShutdownParticipant participant, long timeout, long start) {
            this.participant = participant;
            this.timeout = timeout;
            this.due = start + timeout;
            this.deadline = due;
            this.accepted = participant.accepted();
        }

        boolean isBusy(long now) {
            return !participant.awaitQuiescence(now) || !participant.awaitHandlersStopped(now);
        }
    }

    private ShutdownCoordinator(
            List<ShutdownParticipant> participants, Function<ShutdownParticipant, Duration> timeouts) {
        long start = System.nanoTime();
        participants.forEach(
                participant -> open.add(new Member(participant, Values.nanos(timeouts.apply(participant)), start)));
    }

    /** Gives each pool its own {@code shutdown-timeout}. */
    public static void together(List<? extends ManagedPool> pools) {
        List<ShutdownParticipant> participants =
                pools.stream().flatMap(pool -> pool.participants().stream()).toList();
        Origin.runAsInternal(
                () -> true, new ShutdownCoordinator(participants, ShutdownParticipant::shutdownTimeout)::run);
    }

    /** Gives all participants the same time. */
    public static void within(Duration timeout, List<ShutdownParticipant> participants) {
        Origin.runAsInternal(() -> true, new ShutdownCoordinator(participants, participant -> timeout)::run);
    }

    /** The wait, shortened for a coordinating thread so that its listeners cannot keep shutdown from ending. */
    static long limit(long nanos) {
        Long deadline = COORDINATING.get();
        return deadline == null ? nanos : Math.min(nanos, deadline - System.nanoTime());
    }

    private void run() {
        Long outer = COORDINATING.get();
        boolean interrupted = Thread.interrupted();
        try {
            renewPublishDeadline();
            open.forEach(member -> member.participant.prepare(member.deadline));
            open.forEach(member -> member.participant.beginDraining());
            while (!open.isEmpty() && !quiesce(nearestDeadline())) {
                abortOverdue();
            }
            renewPublishDeadline();
            open.forEach(member -> member.participant.close());
            long soonest = System.nanoTime() + GRACE_NANOS;
            abortAndTerminate(open.stream()
                    .filter(member -> !member.participant.awaitExit(later(member.deadline, soonest)))
                    .toList());
            open.forEach(member -> member.participant.terminate());
        } finally {
            if (outer == null) {
                COORDINATING.remove();
            } else {
                COORDINATING.set(outer);
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean quiesce(long deadline) {
        do {
            long before = accepted();
            if (!open.stream().allMatch(member -> member.participant.awaitQuiescence(deadline))) {
                return false;
            }
            if (accepted() == before) {
                open.forEach(member -> member.participant.requestHandlerStop());
                if (!open.stream().allMatch(member -> member.participant.awaitHandlersStopped(deadline))) {
                    return false;
                }
                if (accepted() == before) {
                    return true;
                }
            }
        } while (deadline - System.nanoTime() > 0);
        return false;
    }

    private void abortOverdue() {
        long now = System.nanoTime();
        long othersUntil = open.stream()
                .filter(member -> member.due - now > 0 && member.isBusy(now))
                .map(member -> member.due)
                .reduce(now, ShutdownCoordinator::later);
        List<Member> overdue = new ArrayList<>();
        List<Member> toExtend = new ArrayList<>();
        for (Member member : open) {
            if (member.deadline - now > 0) {
                continue;
            }
            boolean busy = member.isBusy(now);
            long accepted = member.participant.accepted();
            if (othersUntil != now && (!busy || accepted != member.accepted)) {
                // A pool with a longer timeout is still at work, and may be feeding this one.
                member.deadline = now + Math.min(Math.max(member.timeout, GRACE_NANOS), othersUntil - now);
            } else if (!busy && !member.extended) {
                member.extended = true;
                toExtend.add(member);
            } else {
                overdue.add(member);
            }
            member.accepted = accepted;
        }
        abortAndTerminate(overdue);
        toExtend.forEach(member -> member.deadline = System.nanoTime() + GRACE_NANOS);
    }

    private void abortAndTerminate(List<Member> members) {
        List<Member> running = interrupt(members, GRACE_NANOS);
        // An exec that heeded the interrupt may be followed by a stop or a listener that needs one of its own.
        for (int round = 0; round < FURTHER_INTERRUPTS; round++) {
            running = interrupt(running, BETWEEN_INTERRUPTS_NANOS);
        }
        renewPublishDeadline();
        members.forEach(member -> member.participant.terminate());
        open.removeAll(members);
    }

    /** Returns those whose threads have not ended within the time. */
    private static List<Member> interrupt(List<Member> members, long nanos) {
        members.forEach(member -> member.participant.abort());
        long deadline = System.nanoTime() + nanos;
        return members.stream()
                .filter(member -> !member.participant.awaitExit(deadline))
                .toList();
    }

    private static void renewPublishDeadline() {
        COORDINATING.set(System.nanoTime() + GRACE_NANOS);
    }

    private long accepted() {
        return open.stream().mapToLong(member -> member.participant.accepted()).sum();
    }

    private long nearestDeadline() {
        long now = System.nanoTime();
        return now
                + open.stream().mapToLong(member -> member.deadline - now).min().orElseThrow();
    }

    static long later(long one, long other) {
        return one - other > 0 ? one : other;
    }
}
