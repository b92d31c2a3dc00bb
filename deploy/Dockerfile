# From the repository's root: docker build -f deploy/Dockerfile -t roadfront:1.0.0 .
FROM node:22-alpine AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22-alpine
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/examples /app/examples
COPY --from=build /app/standards /app/standards
RUN ln -s /app/dist/cli/main.js /usr/local/bin/roadfront && mkdir /cache /runs && chown 1000:1000 /cache /runs
# By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /runs
ENV NODE_ENV=production ROADFRONT_CACHE=/cache XDG_CACHE_HOME=/cache
EXPOSE 9464
ENTRYPOINT ["roadfront"]
CMD ["--help"]
