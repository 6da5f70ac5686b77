package org.ballast.dashboard.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.input.Fault;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a request with an error status. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final Logger LOG = LoggerFactory.getLogger(Refusal.class);
    public static final int MOST_FAULTS = 100;

    /** The body of every refusal. It has faults only where fields or parameters are to blame. */
    public record Problem(
            String error,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<FieldFault> faults) {}

    record FieldFault(String field, String cause) {}

    private final int status;
    private final transient List<Fault> faults;

    public Refusal(int status, String reason) {
        super(reason);
        this.status = status;
        this.faults = List.of();
    }

    public Refusal(int status, List<Fault> faults) {
        super(faults.stream().limit(MOST_FAULTS).map(Fault::toString).collect(Collectors.joining("; ")));
        this.status = status;
        this.faults = faults;
    }

    /** Answers whatever a route throws. */
    public static void handle(RoutesConfig routes) {
        routes.exception(Refusal.class, Refusal::send);
        routes.exception(BadInputException.class, (bad, request) -> new Refusal(400, bad.faults()).send(request));
        routes.exception(
                KafkaException.class,
                (fault, request) ->
                        new Refusal(503, "the topics cannot be read: " + Failures.describe(fault)).send(request));
        routes.exception(Exception.class, (fault, request) -> {
            LOG.warn("{} failed: {}", request.path(), Failures.describe(fault));
            LOG.debug("{} failed", request.path(), fault);
            Json.refuse(request, 500, "the dashboard failed; its log says why");
        });
    }

    private void send(Context request) {
        if (status == 429 || status == 503) {
            request.header("Retry-After", "1");
        }
        Json.send(
                request.status(status),
                new Problem(
                        String.valueOf(getMessage()),
                        faults.stream()
                                .limit(MOST_FAULTS)
                                .map(fault -> new FieldFault(fault.place(), fault.cause()))
                                .toList()));
    }
}
