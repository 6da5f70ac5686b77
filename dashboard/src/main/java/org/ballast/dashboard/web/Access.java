package org.ballast.dashboard.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.ballast.model.input.BadInputException;
import org.jspecify.annotations.Nullable;

/** Who may read. Bids are commercially secret, so they leave this machine only for those who hold the token. */
public final class Access {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'";
    private static final String BEARER = "Bearer ";
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");

    private final String host;
    private final boolean loopback;
    private final @Nullable String token;
    private final boolean pages;

    private Access(String host, boolean loopback, @Nullable String token, boolean pages) {
        this.host = host;
        this.loopback = loopback;
        this.token = token;
        this.pages = pages;
    }

    /** A blank token is none. */
    public static Access of(String host, InetAddress address, @Nullable String token, boolean dashboard) {
        String given = token == null || token.isBlank() ? null : token.strip();
        if (dashboard && given == null && !address.isLoopbackAddress()) {
            throw new BadInputException(
                    "--http-host",
                    "on " + host + " the dashboard would show bids to other machines; set --token or BALLAST_TOKEN");
        }
        return new Access(host, address.isLoopbackAddress(), given, dashboard);
    }

    public void guard(RoutesConfig routes) {
        routes.before(this::check);
    }

    private void check(Context request) {
        request.header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "no-referrer")
                .header("Cross-Origin-Resource-Policy", "same-origin")
                .header("Cache-Control", "no-store");
        String path = request.path();
        if (token == null) {
            // A foreign site can point its own name at 127.0.0.1, and the browser would then let it read the answers.
            if (loopback && !isLocal(request.host())) {
                Json.refuse(request, 403, "use localhost or 127.0.0.1; to answer under another name, set --token");
                request.skipRemainingHandlers();
            }
        } else if (!isOpen(path) && !admits(request, token)) {
            if (pages && !path.startsWith("/api/") && !path.equals("/metrics")) {
                signIn(request, token);
            } else {
                Json.refuse(
                        request.header("WWW-Authenticate", "Bearer"),
                        401,
                        "send the token as 'Authorization: Bearer TOKEN'");
            }
            request.skipRemainingHandlers();
        }
    }

    private static boolean isOpen(String path) {
        return path.matches("/health/(live|ready)|/assets/(style\\.css|icon\\.svg)");
    }

    private boolean isLocal(@Nullable String header) {
        String name = header == null ? "" : header.replaceFirst(":\\d+$", "").toLowerCase(Locale.ROOT);
        return LOOPBACK.matcher(name).matches() || name.equalsIgnoreCase(host);
    }

    private static boolean admits(Context request, String token) {
        String header = request.header("Authorization");
        return (header != null
                        && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                        && same(header.substring(BEARER.length()).strip(), token))
                || same(request.cookie(cookie(request)), pass(token));
    }

    /** The form posts to the page that was asked for, so the token is in no URL and the visitor lands on that page. */
    private static void signIn(Context request, String token) {
        boolean tried = request.method().equals(HandlerType.POST);
        String typed = tried ? request.formParam("token") : null;
        if (typed != null && same(typed.strip(), token)) {
            request.header(
                    "Set-Cookie",
                    cookie(request) + "=" + pass(token) + "; Path=/; HttpOnly; SameSite=Lax"
                            + ("https".equals(request.header("X-Forwarded-Proto")) ? "; Secure" : ""));
            request.header("Location", "?" + Objects.requireNonNullElse(request.queryString(), ""))
                    .status(303);
        } else {
            request.status(401)
                    .header("WWW-Authenticate", "Bearer")
                    .contentType("text/html; charset=utf-8")
                    .result(Assets.text("sign-in.html").replace("<!--fault-->", tried ? "That is not the token." : ""));
        }
    }

    /** Browsers share cookies between the ports of a host, so each port has its own name. */
    private static String cookie(Context request) {
        return "ballast_" + request.req().getLocalPort();
    }

    /** What the cookie holds in place of the token. */
    private static String pass(String token) {
        return Assets.digest("ballast dashboard " + token).replaceAll("[^A-Za-z0-9]", "");
    }

    /** Takes the same time wherever the two differ. */
    private static boolean same(@Nullable String given, String expected) {
        return given != null
                && MessageDigest.isEqual(
                        given.getBytes(StandardCharsets.UTF_8), expected.getBytes(StandardCharsets.UTF_8));
    }
}
