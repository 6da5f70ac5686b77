package org.ballast.dashboard.web;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.Function;
import org.ballast.model.input.BadInputException;
import org.ballast.model.time.Times;
import org.jspecify.annotations.Nullable;

/** A request's parameters. An empty one counts as not given. */
public class Parameters {
    private final Function<String, @Nullable String> parameters;

    public Parameters(Function<String, @Nullable String> parameters) {
        this.parameters = parameters;
    }

    public Optional<String> text(String name) {
        return Optional.ofNullable(parameters.apply(name)).filter(value -> !value.isEmpty());
    }

    public String required(String name) {
        return text(name).orElseThrow(() -> new BadInputException(name, "is required"));
    }

    public int number(String name, int otherwise, int most) {
        String text = text(name).orElse(String.valueOf(otherwise));
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < 1 || Integer.parseInt(text) > most) {
            throw new BadInputException(name, "must be a whole number from 1 to " + most);
        }
        return Integer.parseInt(text);
    }

    public Optional<Instant> time(String name) {
        try {
            return text(name).map(text -> Times.parse(text, ZoneOffset.UTC));
        } catch (DateTimeException malformed) {
            throw new BadInputException(name, "must be a time such as 2030-01-07T10:00:00Z");
        }
    }
}
