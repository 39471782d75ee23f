package io.threadload.example.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.threadload.RejectedItemException;
import io.threadload.example.ingest.LineQueue;
import io.threadload.example.log.CountedInput;
import io.threadload.example.log.CountedInput.TooLargeException;
import io.threadload.example.log.LineReader;
import io.threadload.example.log.LogLine;
import io.threadload.example.log.Source;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.Response.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Takes a log as a request body, line by line. Whatever the answer's status, it says how many lines were taken. */
@Path("/lines")
public class LinesResource {
    /** The most that one request takes, counted from the line that it starts at. */
    private static final long PART_LIMIT = 64L << 20;

    /** Bounds the work of passing over what earlier requests took. */
    private static final long BODY_LIMIT = 1L << 30;

    private static final String BODY_TOO_LARGE =
            "The body is larger than the limit of 1 GiB, packed or unpacked. Split it, or give it to run-example as a file";
    private static final String NO_LINE_ENDS =
            "The body holds several lines run together, with no line ends. curl -d strips them: use --data-binary";
    private static final int NAME_LIMIT = 255;

    /** For this long a request waits for room. After that, a full queue ends it. */
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    @Inject
    LineQueue lines;

    private volatile boolean closing;

    /**
     * Before the pools drain, Quarkus goes on serving until no request is under way, and at its timeout cuts off the rest.
     * Under steady load that moment comes only if requests are turned away, and a client that is cut off cannot know what
     * was taken.
     */
    void onShutdown(@Observes ShutdownDelayInitiatedEvent event) {
        closing = true;
    }

    /** Lines before number {@code from} are skipped, so a client that was turned away can send the same body again. */
    @POST
    public Response post(
            @QueryParam("name") @DefaultValue("upload") String name,
            @QueryParam("from") @Nullable String from,
            @HeaderParam(HttpHeaders.CONTENT_LENGTH) long length,
            @Context RoutingContext routing,
            InputStream body)
            throws InterruptedException {
        // A refusal may leave the body unread, and a client that is still sending it would then wait for ever.
        routing.addEndHandler(ended -> routing.request().handler(null).resume());
        Upload upload = new Upload(from == null ? 1 : Arguments.number("from", from, 1, Integer.MAX_VALUE));
        if (name.length() > NAME_LIMIT) {
            return upload.answer(Status.BAD_REQUEST, "The name is longer than " + NAME_LIMIT + " characters");
        }
        if (length > BODY_LIMIT) {
            return upload.answer(Status.REQUEST_ENTITY_TOO_LARGE, BODY_TOO_LARGE);
        }
        // A client that names its first line knows how to go on. Any other is told before it sends.
        if (length > PART_LIMIT && from == null) {
            return upload.partTooLarge("");
        }
        InputStream limited = new CountedInput(body, BODY_LIMIT);
        LineReader reader = new LineReader(Source.named(name), limited, BODY_LIMIT);
        reader.startAt(upload.nextLine, PART_LIMIT);
        Response answer = take(reader, upload);
        discardRest(limited);
        return answer;
    }

    private Response take(LineReader reader, Upload upload) throws InterruptedException {
        long first = upload.nextLine;
        try {
            return publish(reader, upload);
        } catch (RejectedItemException e) {
            return upload.answer(Status.SERVICE_UNAVAILABLE, e.getMessage());
        } catch (TooLargeException e) {
            if (e.limit() == BODY_LIMIT) {
                return upload.answer(Status.REQUEST_ENTITY_TOO_LARGE, BODY_TOO_LARGE);
            }
            // The next request must start further on, even after blank lines or one line that is past the limit alone.
            upload.nextLine = Math.max(first, reader.linesRead()) + 1;
            return upload.partTooLarge(
                    reader.linesRead() < first ? "Line " + first + " alone is larger, and is left out. " : "");
        } catch (IOException e) {
            return upload.answer(Status.BAD_REQUEST, "The body cannot be read: " + e.getMessage());
        }
    }

    private Response publish(LineReader reader, Upload upload) throws IOException, InterruptedException {
        LogLine line = reader.next();
        if (line != null && !reader.sawLineEnd() && line.runsTogether()) {
            return upload.answer(Status.BAD_REQUEST, NO_LINE_ENDS);
        }
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        for (; line != null; line = reader.next()) {
            Duration wait = Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
            if (closing || !lines.tryPublish(line, wait)) {
                return closing
                        ? upload.answer(Status.SERVICE_UNAVAILABLE, "The example is shutting down")
                        : upload.answer(Status.TOO_MANY_REQUESTS, "The queue is full");
            }
            upload.took(line);
        }
        return upload.answer(Status.ACCEPTED, null);
    }

    /** Many clients read no answer until they have sent all of their body. */
    private static void discardRest(InputStream body) {
        try {
            body.transferTo(OutputStream.nullOutputStream());
        } catch (IOException ignored) {
            // The answer is already settled, and is true of the lines that were taken.
        }
    }

    /** The body of every answer. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Answer(
            long accepted, long nextLine, @Nullable String error) {}

    private static final class Upload {
        private long accepted;
        private long nextLine;

        Upload(long from) {
            nextLine = from;
        }

        void took(LogLine line) {
            accepted++;
            nextLine = line.number() + 1;
        }

        Response partTooLarge(String detail) {
            return answer(
                    Status.REQUEST_ENTITY_TOO_LARGE,
                    "One request takes at most 64 MiB, unpacked. " + detail + "To go on, post the same body with from="
                            + nextLine);
        }

        Response answer(Status status, @Nullable String error) {
            boolean passing = status == Status.TOO_MANY_REQUESTS || status == Status.SERVICE_UNAVAILABLE;
            return Response.status(status)
                    .header(HttpHeaders.RETRY_AFTER, passing ? 1 : null)
                    .type(MediaType.APPLICATION_JSON)
                    .entity(new Answer(accepted, nextLine, error))
                    .build();
        }
    }
}
