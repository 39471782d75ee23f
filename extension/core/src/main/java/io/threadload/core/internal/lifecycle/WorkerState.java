package io.threadload.core.internal.lifecycle;

/**
 * What a worker is doing. Only its own thread changes it; other threads send a {@link WorkerHandle.Request}.
 *
 * <pre>
 * to        when                                                          woken from it by
 * CHECKING  its thread starts; a handler has failed; any request comes    a request, the end of init's back-off
 * RUNNING   no request is open and no init is due; a wait for an entry is over
 * IDLE      it finds nothing to take                                      an entry, a request, the end of keep-alive
 * PAUSED    the pool is PAUSED                                            a request
 * STOPPING  STOP_HANDLERS, which leads back to CHECKING; or, for good,
 *           RETIRE, TERMINATE, or a pool that is EXITING or past it
 * </pre>
 */
public enum WorkerState {
    CHECKING,
    RUNNING,
    IDLE,
    PAUSED,
    STOPPING
}
