package org.ballast.dashboard.web;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Server-sent events. Each stream holds its own thread, so a client that stops reading holds up no other. */
public final class EventStreams {
    private static final Logger LOG = LoggerFactory.getLogger(EventStreams.class);
    private static final int MOST = 100;
    private static final int MOST_OF_A_TOKEN = 10;

    /** What fills one stream. */
    public interface Source {
        /** Waits a moment, and gives the text of the events that are due. */
        String next();
    }

    private final List<String> open = new ArrayList<>();
    private final BooleanSupplier stopping;

    public EventStreams(BooleanSupplier stopping) {
        this.stopping = stopping;
    }

    /** Returns when the client has gone, its token has changed, the source has failed or the server stops. */
    public void serve(Context request, Source source) {
        String token = Caller.of(request).name();
        enter(token);
        try {
            request.contentType(Route.EVENTS + "; charset=utf-8").header("X-Accel-Buffering", "no");
            OutputStream out = request.res().getOutputStream();
            while (!stopping.getAsBoolean() && Caller.stands(request)) {
                out.write(source.next().getBytes(StandardCharsets.UTF_8));
                out.flush();
            }
        } catch (IOException | KafkaException | Refusal ended) {
            LOG.trace("An event stream ended", ended);
        } finally {
            leave(token);
        }
    }

    private synchronized void enter(String token) {
        if (!token.isEmpty() && Collections.frequency(open, token) >= MOST_OF_A_TOKEN) {
            throw new Refusal(429, "this token already has " + MOST_OF_A_TOKEN + " such streams open");
        } else if (open.size() >= MOST) {
            throw new Refusal(503, MOST + " such streams are already open");
        }
        open.add(token);
    }

    private synchronized void leave(String token) {
        open.remove(token);
    }
}
