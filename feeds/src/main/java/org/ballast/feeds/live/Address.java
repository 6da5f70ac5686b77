package org.ballast.feeds.live;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.model.input.BadInputException;

/** An HTTP address. Its user, path and query may hold secrets, so only its scheme, host and port are ever shown. */
public final class Address {
    private static final int SECRET_LENGTH = 8;

    private final URI uri;

    private Address(URI uri) {
        this.uri = uri;
    }

    public static Address parse(String text) {
        try {
            var uri = new URI(text.strip());
            if (uri.getHost() != null
                    && uri.getPort() <= 65_535
                    && String.valueOf(uri.getScheme()).matches("(?i)https?")) {
                return new Address(uri);
            }
            throw new BadInputException("--poll", "needs an http or https address with a host");
        } catch (URISyntaxException malformed) {
            throw new BadInputException(
                    "--poll",
                    "is not an address: " + malformed.getReason() + " at character " + (malformed.getIndex() + 1));
        }
    }

    /** Whether its query has any of these parameters, in any case. */
    boolean hasParameter(String... names) {
        return parameters().anyMatch(parameter -> Stream.of(names).anyMatch(name(parameter)::equalsIgnoreCase));
    }

    boolean pathMatches(String regex) {
        return Objects.requireNonNullElse(uri.getPath(), "").matches(regex);
    }

    /** The same with a parameter set, to a value that needs no escape. */
    Address with(String name, String value) {
        String query = Stream.concat(
                        parameters().filter(parameter -> !name(parameter).equalsIgnoreCase(name)),
                        Stream.of(name + "=" + value))
                .collect(Collectors.joining("&"));
        return new Address(URI.create(uri.toString().replaceFirst("[?#].*", "") + "?" + query));
    }

    private Stream<String> parameters() {
        return Stream.ofNullable(uri.getRawQuery())
                .flatMap(query -> Stream.of(query.split("&", -1)))
                .filter(parameter -> !parameter.isEmpty());
    }

    private static String name(String parameter) {
        return parameter.split("=", 2)[0];
    }

    /** A user and password in the address become basic authentication. */
    HttpRequest.Builder request() {
        var request = HttpRequest.newBuilder(uri);
        if (uri.getUserInfo() != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(uri.getUserInfo().getBytes(StandardCharsets.UTF_8)));
        }
        return request;
    }

    /** Servers quote the request in their errors. This hides each part of it that could be a secret. */
    String hideIn(String message) {
        Stream<String> login = Stream.of(uri.getRawUserInfo(), uri.getUserInfo())
                .filter(Objects::nonNull)
                .map(user -> user.substring(user.indexOf(':') + 1));
        Stream<String> parts = Stream.of(uri.getRawQuery(), uri.getQuery(), uri.getRawPath(), uri.getPath())
                .filter(Objects::nonNull)
                .flatMap(part -> Stream.of(part.split("[&/]", -1)))
                .flatMap(part -> {
                    String value = part.substring(part.indexOf('=') + 1);
                    boolean secret = value.length() >= SECRET_LENGTH
                            || part.matches("(?i)[^=]*(token|key|secret|pass|sig|auth)[^=]*=.*");
                    return secret ? Stream.of(value) : Stream.empty();
                });
        String hidden = message;
        for (String secret : Stream.concat(login, parts)
                .filter(part -> !part.isEmpty())
                .sorted(Comparator.comparing(String::length).reversed())
                .toList()) {
            hidden = hidden.replace(secret, "***");
        }
        return hidden;
    }

    @Override
    public String toString() {
        return uri.getScheme() + "://" + uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
    }
}
