package org.ballast.schemas.registry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** The headers that say who is calling: a password, a fixed token, or a token from an OAuth issuer. */
final class RegistryCredentials {
    private static final String SOURCE = "bearer.auth.credentials.source";
    private static final String TOKEN = "bearer.auth.token";
    private static final String ISSUER = "bearer.auth.issuer.endpoint.url";
    private static final String HEADER = "request.header.";
    private static final String AUTHORIZATION = "Authorization";
    private static final long USUAL_LIFE_SECONDS = 300;

    private final HttpClient http;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final @Nullable HttpRequest tokenRequest;
    private long renewAt = System.nanoTime();

    RegistryCredentials(RegistryProperties properties, String userInfo, HttpClient http) {
        this.http = http;
        String source = properties.get(SOURCE);
        boolean issued = source.equals("OAUTHBEARER")
                || (source.isEmpty() && !properties.get(ISSUER).isEmpty());
        boolean fixed = !issued
                && (source.equals("STATIC_TOKEN") || !properties.get(TOKEN).isEmpty());
        if (!userInfo.isEmpty() && (issued || fixed)) {
            throw new ConfigException(
                    "Give the registry either " + RegistryClient.USER_INFO + " or bearer.auth.*, not both");
        } else if (fixed) {
            set(AUTHORIZATION, "Bearer " + properties.require(TOKEN, SOURCE + "=STATIC_TOKEN"));
        } else if (!userInfo.isEmpty()) {
            set(AUTHORIZATION, basic(userInfo));
        }
        tokenRequest = issued ? tokenRequest(properties) : null;
        set("target-sr-cluster", properties.get("bearer.auth.logical.cluster"));
        set("Confluent-Identity-Pool-Id", properties.get("bearer.auth.identity.pool.id"));
        properties.startingWith(HEADER).forEach((name, value) -> set(name.substring(HEADER.length()), value));
    }

    /** Java's own complaint would quote the value. */
    private void set(String name, String value) {
        try {
            HttpRequest.newBuilder().header(name, value);
        } catch (IllegalArgumentException unfit) {
            throw new ConfigException("The registry's header " + name + " cannot be sent as it is given");
        }
        if (!value.isEmpty()) {
            headers.put(name, value);
        }
    }

    private static HttpRequest tokenRequest(RegistryProperties properties) {
        String neededBy = SOURCE + "=OAUTHBEARER";
        String scope = properties.get("bearer.auth.scope");
        try {
            return HttpRequest.newBuilder(URI.create(properties.require(ISSUER, neededBy)))
                    .timeout(RegistryHttp.TIMEOUT)
                    .header(
                            AUTHORIZATION,
                            basic(properties.require("bearer.auth.client.id", neededBy) + ":"
                                    + properties.require("bearer.auth.client.secret", neededBy)))
                    .header("Accept", "application/json")
                    .header("Content-Type", "application/x-www-form-urlencoded")
                    .POST(HttpRequest.BodyPublishers.ofString("grant_type=client_credentials"
                            + (scope.isEmpty() ? "" : "&scope=" + URLEncoder.encode(scope, StandardCharsets.UTF_8))))
                    .build();
        } catch (IllegalArgumentException notAnAddress) {
            throw new ConfigException(ISSUER + " must be an http:// or https:// address");
        }
    }

    private static String basic(String userInfo) {
        return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(StandardCharsets.UTF_8));
    }

    /** An issued token is renewed when half its life is over. */
    synchronized Map<String, String> headers() throws InterruptedException {
        if (tokenRequest != null && System.nanoTime() - renewAt >= 0) {
            JsonNode grant = grant(tokenRequest);
            set(AUTHORIZATION, "Bearer " + grant.path("access_token").asText());
            renewAt = System.nanoTime()
                    + TimeUnit.SECONDS.toNanos(grant.path("expires_in").asLong(USUAL_LIFE_SECONDS)) / 2;
        }
        return Map.copyOf(headers);
    }

    /** The registry has refused them, so the next call asks the issuer for a new token. */
    synchronized void refused() {
        renewAt = System.nanoTime();
    }

    private JsonNode grant(HttpRequest request) throws InterruptedException {
        String issuer = "The issuer of the registry's tokens, " + request.uri().getHost() + ", ";
        try {
            HttpResponse<String> answer = http.send(request, HttpResponse.BodyHandlers.ofString());
            JsonNode grant = RegistryHttp.parse(answer.body());
            if (!grant.path("access_token").isTextual()) {
                throw new RegistryUnavailableException(
                        issuer + "gave none (HTTP " + answer.statusCode()
                                + "); check bearer.auth.client.id, bearer.auth.client.secret and bearer.auth.scope",
                        null);
            }
            return grant;
        } catch (IOException unreachable) {
            throw new RegistryUnavailableException(issuer + "cannot be reached", unreachable);
        }
    }
}
