package org.ballast.schemas.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.ballast.model.input.Failures;
import org.jspecify.annotations.Nullable;

/** Carries calls to the first of the registry's addresses that answers, with TLS and credentials. */
final class RegistryHttp {
    static final Duration TIMEOUT = Duration.ofSeconds(5);

    /** A registry answers a change only once it is stored, which a busy disk or broker can hold up. */
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern ADDRESS =
            Pattern.compile("(https?://)(?:(.*)@)?([\\w.:\\[\\]-]+(?:/[\\w./~%-]*?)?)/*");

    /** An answer's status, and its body as JSON; a missing node if it is something else. */
    record Answer(int status, JsonNode body) {
        /** Confluent's error code, or 0. A proxy in front of a registry that is down can answer 404, but with no code. */
        int code() {
            return body.path("error_code").asInt();
        }

        String message() {
            return body.path("message").asText();
        }
    }

    private final List<String> urls = new ArrayList<>();
    private final HttpClient http;
    private final RegistryCredentials credentials;

    RegistryHttp(RegistryProperties properties) {
        String userInfo = properties.get(RegistryClient.USER_INFO);
        for (String url : properties.get("url").split(",", -1)) {
            Matcher parts = ADDRESS.matcher(url.strip());
            if (!parts.matches()) {
                throw new ConfigException(RegistryClient.URL + " must be one or more http:// or https:// addresses");
            }
            // Credentials are taken out of the address, since messages show it.
            userInfo = parts.group(2) == null ? userInfo : URLDecoder.decode(parts.group(2), StandardCharsets.UTF_8);
            urls.add(parts.group(1) + parts.group(3));
        }
        http = client(properties.startingWith("ssl."));
        credentials = new RegistryCredentials(properties, userInfo, http);
    }

    /** The TLS properties are Kafka's own, so Kafka reads the stores: JKS, PKCS12 or PEM. */
    private static HttpClient client(Map<String, String> tls) {
        var builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
        if (!tls.isEmpty()) {
            try (var factory = new DefaultSslEngineFactory()) {
                factory.configure(new ConfigDef().withClientSslSupport().parse(tls));
                SSLEngine engine = factory.createClientSslEngine("registry", 0, "https");
                builder.sslContext(factory.sslContext()).sslParameters(engine.getSSLParameters());
            } catch (KafkaException | IllegalArgumentException unusable) {
                throw new ConfigException("schema.registry.ssl.* cannot be used: " + Failures.describe(unusable));
            }
        }
        return builder.build();
    }

    /**
     * Every call may be repeated, so one that was too slow or lost its connection gets a second, longer try.
     *
     * @throws RegistryUnavailableException if no address answers, or the credentials are refused
     */
    Answer call(String method, String path, @Nullable JsonNode body) {
        try {
            return call(method, path, body, TIMEOUT);
        } catch (RegistryUnavailableException failure) {
            Throwable cause = failure.getCause();
            if (cause == null
                    || cause instanceof ConnectException
                    || cause instanceof HttpConnectTimeoutException
                    || cause instanceof SSLException) {
                throw failure;
            }
            return call(method, path, body, PATIENCE);
        }
    }

    /** One short try at each address, for a caller that has gates to close and will ask again. */
    Answer glance(String path) {
        return call("GET", path, null, TIMEOUT);
    }

    private Answer call(String method, String path, @Nullable JsonNode body, Duration timeout) {
        IOException failure = null;
        Answer answer = null;
        for (String url : urls) {
            var request = HttpRequest.newBuilder(URI.create(url + path))
                    .timeout(timeout)
                    .header("Accept", RegistryClient.CONTENT_TYPE)
                    .header("Content-Type", RegistryClient.CONTENT_TYPE)
                    .method(
                            method,
                            body == null
                                    ? HttpRequest.BodyPublishers.noBody()
                                    : HttpRequest.BodyPublishers.ofString(body.toString()));
            try {
                credentials.headers().forEach(request::setHeader);
                HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
                answer = new Answer(response.statusCode(), parse(response.body()));
                if (answer.status == 401 || answer.status == 403) {
                    credentials.refused();
                    throw unavailable(
                            "refused the credentials (HTTP " + answer.status + ") for " + method + " " + path
                                    + "; check " + RegistryClient.USER_INFO + " or bearer.auth.*, and their rights",
                            null);
                } else if (answer.status < 500) {
                    return answer;
                }
            } catch (IOException unreachable) {
                failure = unreachable;
            } catch (InterruptedException interrupted) {
                throw new InterruptException(interrupted);
            }
        }
        throw unavailable(
                answer != null
                        ? "answered HTTP " + answer.status
                        : failure instanceof SSLException
                                ? "cannot be reached over TLS (check schema.registry.ssl.*)"
                                : "cannot be reached",
                failure);
    }

    /** The body of an answer that must be a success. */
    JsonNode success(Answer answer) {
        if (answer.status != 200 || answer.body.isMissingNode()) {
            throw unavailable(
                    "answered HTTP " + answer.status
                            + (answer.body.isMissingNode()
                                            ? " with something that is not JSON"
                                            : " " + answer.message())
                                    .stripTrailing(),
                    null);
        }
        return answer.body;
    }

    /** A field that a successful answer must have. */
    JsonNode field(Answer answer, String name) {
        if (!success(answer).has(name)) {
            throw unavailable("answered with no " + name, null);
        }
        return answer.body.path(name);
    }

    static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }

    private RegistryUnavailableException unavailable(String what, @Nullable IOException cause) {
        return new RegistryUnavailableException("The schema registry at " + String.join(",", urls) + " " + what, cause);
    }
}
