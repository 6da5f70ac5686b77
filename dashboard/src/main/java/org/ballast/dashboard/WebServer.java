package org.ballast.dashboard;

import static java.util.Objects.requireNonNull;

import io.javalin.Javalin;
import io.javalin.router.Endpoint;
import io.javalin.util.JavalinException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ballast.dashboard.api.Api;
import org.ballast.dashboard.contract.Contracts;
import org.ballast.dashboard.door.Door;
import org.ballast.dashboard.follow.Followers;
import org.ballast.dashboard.health.Health;
import org.ballast.dashboard.health.Metrics;
import org.ballast.dashboard.owner.Registrar;
import org.ballast.dashboard.web.Access;
import org.ballast.dashboard.web.Pages;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.schemas.stage.Stage;
import org.ballast.schemas.topic.Cluster;
import org.jspecify.annotations.Nullable;

/** A process's HTTP port: health and metrics for its stages and, if it runs the dashboard, the pages, their API and the door for programs. */
public final class WebServer implements AutoCloseable {
    /**
     * Where and what to serve.
     *
     * @param port 0 picks a free one
     * @param token the single token, which may read everything; with any token, all but the health endpoints ask for one
     * @param tokens the file of tokens with roles
     * @param keyStore if set, the port speaks TLS alone
     * @param dashboard whether this process is the dashboard stage
     */
    public record Options(
            String host,
            int port,
            @Nullable String token,
            boolean dashboard,
            @Nullable Path tokens,
            @Nullable Path keyStore,
            String keyStorePassword) {
        public Options(String host, int port, @Nullable String token, boolean dashboard) {
            this(host, port, token, dashboard, null, null, "");
        }

        @Override
        public String toString() {
            return host + ":" + port;
        }
    }

    private final Javalin server;
    private final Metrics metrics;
    private final @Nullable Followers followers;
    private final @Nullable Registrar registrar;
    private final @Nullable Door door;
    private final String origin;

    private WebServer(
            Cluster cluster,
            Options options,
            List<Stage> localStages,
            Access access,
            InetAddress address,
            @Nullable Tls tls) {
        var stages = new ArrayList<>(localStages);
        Followers dashboard = options.dashboard() ? new Followers(cluster) : null;
        if (dashboard != null) {
            stages.add(dashboard);
        }
        followers = dashboard;
        metrics = new Metrics(stages);
        Registrar owners = dashboard == null ? null : new Registrar(dashboard.own());
        Door programs = dashboard == null ? null : new Door(dashboard, requireNonNull(owners));
        registrar = owners;
        door = programs;
        String host = address.isAnyLocalAddress() ? "localhost" : options.host();
        origin = (tls == null ? "http://" : "https://")
                + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host);
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            config.startup.startupWatcherEnabled = false;
            config.http.maxRequestSize = 8192;
            config.http.prefer405over404 = true;
            if (tls != null) {
                config.jetty.addConnector(
                        (jetty, http) -> tls.connector(jetty, http, address.getHostAddress(), options.port()));
            }
            access.guard(config.routes);
            new Health(stages).serve(config.routes);
            metrics.serve(config.routes);
            if (dashboard != null) {
                Pages.serve(config.routes);
                new Api(dashboard, requireNonNull(owners)::sight).serve(config.routes);
                requireNonNull(programs).serve(config.routes);
                Contracts.serve(config.routes, cluster, this::endpoints);
            }
        });
    }

    private List<Endpoint> endpoints() {
        return server.unsafe.internalRouter.allHttpHandlers().stream()
                .map(parsed -> parsed.endpoint)
                .toList();
    }

    /**
     * Starts listening. The stages are only watched: starting and closing them is the caller's job.
     *
     * @throws BadInputException if the address cannot be used, or would show bids to other machines without a token
     */
    public static WebServer start(Cluster cluster, Options options, List<Stage> localStages) {
        if (options.port() < 0 || options.port() > 65_535) {
            throw new BadInputException("--http-port", "must be between 0 and 65535");
        }
        InetAddress address = resolve(options.host());
        Access access = Access.of(options.host(), address, options.token(), options.tokens(), options.dashboard());
        Tls tls = options.keyStore() == null ? null : new Tls(options.keyStore(), options.keyStorePassword());
        var web = new WebServer(cluster, options, localStages, access, address, tls);
        try {
            web.server.start(address.getHostAddress(), options.port());
        } catch (JavalinException refused) {
            web.close();
            throw explain(options, refused);
        }
        if (web.followers != null) {
            web.followers.start();
        }
        return web;
    }

    private static InetAddress resolve(String host) {
        try {
            if (!host.isBlank()) {
                return InetAddress.getByName(host);
            }
        } catch (UnknownHostException unknown) {
            // Refused below, like a blank name.
        }
        throw new BadInputException("--http-host", "'" + host + "' is not a known host name or address");
    }

    private static BadInputException explain(Options options, JavalinException refused) {
        Throwable cause = refused;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String reason = Failures.describe(cause);
        return reason.contains("assign requested address")
                ? new BadInputException("--http-host", options.host() + " is not an address of this machine")
                : new BadInputException(
                        "--http-port",
                        "cannot listen on " + options + " (" + reason
                                + "); choose another port, or 0 for any free one");
    }

    /** Where it answers, with no closing slash. */
    public String url() {
        return origin + ":" + server.port();
    }

    @Override
    public void close() {
        if (followers != null) {
            followers.close();
        }
        server.stop();
        if (door != null) {
            door.close();
        }
        if (registrar != null) {
            registrar.close();
        }
        metrics.close();
    }
}
