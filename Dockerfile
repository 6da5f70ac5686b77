FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode --quiet -Dquick -Dmaven.test.skip package \
 && mkdir /opt/ballast \
 && tar --extract --file cli/target/ballast-*.tar.gz --strip-components 1 --directory /opt/ballast \
 && chmod -R a+rX /opt/ballast

FROM eclipse-temurin:17-jre
RUN apt-get update && apt-get install --yes --no-install-recommends curl && rm -rf /var/lib/apt/lists/* \
 && useradd --system --create-home ballast
COPY --from=build /opt/ballast /opt/ballast
USER ballast
WORKDIR /opt/ballast
EXPOSE 8080
ENTRYPOINT ["/opt/ballast/ballast"]
CMD ["--help"]
