package org.ballast.dashboard.web;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.model.input.BadInputException;
import org.jspecify.annotations.Nullable;

/** Who may read and write. Bids are commercially secret, so they leave this machine only for those who hold a token. */
public final class Access {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'";
    private static final String BEARER = "Bearer ";
    private static final String SIGN_OUT = "/sign-out";
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");

    private final String host;
    private final boolean loopback;
    private final @Nullable String single;
    private final @Nullable Tokens tokens;
    private final boolean pages;

    private Access(String host, boolean loopback, @Nullable String single, @Nullable Tokens tokens, boolean pages) {
        this.host = host;
        this.loopback = loopback;
        this.single = single;
        this.tokens = tokens;
        this.pages = pages;
    }

    /** A blank token is none. */
    public static Access of(String host, InetAddress address, @Nullable String token, boolean dashboard) {
        return of(host, address, token, null, dashboard);
    }

    /** @param token the single token, which is a viewer's with no limit on its rate */
    public static Access of(
            String host, InetAddress address, @Nullable String token, @Nullable Path tokenFile, boolean dashboard) {
        String single = token == null || token.isBlank() ? null : Token.hash(Token.pass(token.strip()));
        if (dashboard && single == null && tokenFile == null && !address.isLoopbackAddress()) {
            throw new BadInputException(
                    "--http-host",
                    "on " + host
                            + " the dashboard would show bids to other machines; set --tokens, --token or BALLAST_TOKEN");
        }
        return new Access(
                host,
                address.isLoopbackAddress(),
                single,
                tokenFile == null ? null : new Tokens(new TokenFile(tokenFile), System::nanoTime),
                dashboard);
    }

    public void guard(RoutesConfig routes) {
        Refusal.handle(routes);
        routes.before(this::identify);
        routes.beforeMatched(this::authorise);
        if (pages) {
            Route.of(Route.Audience.ANYONE, "Makes a browser forget its token.", "text/plain")
                    .post(routes, SIGN_OUT, request -> setCookie(request, "; Max-Age=0"));
        }
    }

    private void identify(Context request) {
        request.header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "no-referrer")
                .header("Cross-Origin-Resource-Policy", "same-origin")
                .header("Cache-Control", "no-store");
        String path = request.path();
        if (single == null && tokens == null) {
            // A foreign site can point its own name at 127.0.0.1, and the browser would then let it read the answers.
            if (loopback && !isLocal(request.host())) {
                Json.refuse(request, 403, "use localhost or 127.0.0.1; to answer under another name, set --token");
                request.skipRemainingHandlers();
            }
            return;
        }
        List<String> passes = Stream.concat(
                        bearer(request).map(Token::pass).stream(), Stream.ofNullable(request.cookie(cookie(request))))
                .toList();
        for (String pass : passes) {
            Optional<Caller> caller = holder(pass);
            if (caller.isPresent()) {
                caller.get().admit(request, () -> holder(pass).equals(caller));
                // A page loads some thirty files at once.
                if (!isOpen(path) && !path.startsWith("/assets/")) {
                    spend(pass);
                }
                return;
            }
        }
        if (isOpen(path)) {
            (tokens == null ? Caller.VIEWER : Caller.STRANGER).admit(request, () -> true);
            return;
        } else if (pages && !path.startsWith("/api/") && !path.equals("/metrics")) {
            signIn(request);
        } else {
            Json.refuse(
                    request.header("WWW-Authenticate", "Bearer"),
                    401,
                    "send the token as 'Authorization: Bearer TOKEN'");
        }
        request.skipRemainingHandlers();
    }

    private void spend(String pass) {
        Token token = tokens == null ? null : tokens.find(pass).orElse(null);
        if (tokens != null && token != null && !tokens.spend(token)) {
            throw new Refusal(429, "this token may make " + token.perSecond() + " requests a second");
        }
    }

    /** A route that has not said whom it is for is closed to providers. */
    private void authorise(Context request) {
        Route route = requireNonNull(request.endpoints().matchedHttpEndpoint()).metadata(Route.class);
        Route.Audience audience = route == null ? Route.Audience.OVERSEERS : route.audience();
        Caller caller = Caller.of(request);
        if (audience == Route.Audience.OVERSEERS && !caller.seesAll()) {
            throw new Refusal(403, "this is for operators and viewers, and yours is a provider's token");
        } else if (audience == Route.Audience.WRITERS && caller.role() == Caller.Role.VIEWER) {
            throw new Refusal(
                    403,
                    tokens == null
                            ? "writing is off; make a token with 'ballast token add', and name its file with --tokens"
                            : "a viewer's token may only read");
        } else if (audience == Route.Audience.WRITERS
                && bearer(request).map(Token::pass).flatMap(this::holder).isEmpty()) {
            // A browser would send its cookie with a request that another site has made.
            throw new Refusal(403, "a cookie may only read; send the token as 'Authorization: Bearer TOKEN'");
        }
    }

    private static boolean isOpen(String path) {
        return path.equals(SIGN_OUT) || path.matches("/health/(live|ready)|/assets/(style\\.css|icon\\.svg)");
    }

    private boolean isLocal(@Nullable String header) {
        String name = header == null ? "" : header.replaceFirst(":\\d+$", "").toLowerCase(Locale.ROOT);
        return LOOPBACK.matcher(name).matches() || name.equalsIgnoreCase(host);
    }

    private static Optional<String> bearer(Context request) {
        return Optional.ofNullable(request.header("Authorization"))
                .filter(header -> header.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                .map(header -> header.substring(BEARER.length()).strip());
    }

    /** Only hashes are compared, so the time that it takes tells nothing of a secret. */
    private Optional<Caller> holder(String pass) {
        return Optional.ofNullable(tokens)
                .flatMap(known -> known.find(pass))
                .map(Token::caller)
                .or(() -> Token.hash(pass).equals(single) ? Optional.of(Caller.VIEWER) : Optional.empty());
    }

    /** The form posts to the page that was asked for, so the token is in no URL and the visitor lands on that page. */
    private void signIn(Context request) {
        boolean tried = request.method().equals(HandlerType.POST);
        String typed = tried ? request.formParam("token") : null;
        if (typed != null && holder(Token.pass(typed.strip())).isPresent()) {
            setCookie(request, Token.pass(typed.strip()));
            request.header("Location", "?" + Objects.requireNonNullElse(request.queryString(), ""))
                    .status(303);
        } else {
            request.status(401)
                    .header("WWW-Authenticate", "Bearer")
                    .contentType("text/html; charset=utf-8")
                    .result(Assets.text("sign-in.html").replace("<!--fault-->", tried ? "That is not the token." : ""));
        }
    }

    private static void setCookie(Context request, String value) {
        boolean secure = request.req().isSecure() || "https".equals(request.header("X-Forwarded-Proto"));
        request.header(
                "Set-Cookie",
                cookie(request) + "=" + value + "; Path=/; HttpOnly; SameSite=Lax" + (secure ? "; Secure" : ""));
    }

    /** Browsers share cookies between the ports of a host, so each port has its own name. */
    private static String cookie(Context request) {
        return "ballast_" + request.req().getLocalPort();
    }
}
