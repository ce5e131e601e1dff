FROM node:24-slim AS packages
WORKDIR /site
COPY package.json package-lock.json ./
COPY vendor ./vendor
RUN npm ci --omit=dev

FROM node:24-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4321 CHISEL_DATA_DIR=/data ASTRO_TELEMETRY_DISABLED=1

# The views are compiled at the first start, when the settings are known. Astro writes here then.
RUN mkdir /site /data && chown node:node /site /data
WORKDIR /site
COPY --from=packages --chown=node:node /site/node_modules ./node_modules
COPY --chown=node:node . .

USER node
VOLUME /data
EXPOSE 4321

# A first start on a large site fetches and encodes every image.
HEALTHCHECK --interval=30s --timeout=10s --start-period=30m \
	CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then((reply) => process.exit(reply.ok ? 0 : 1))"]

# Not through npm, so that SIGTERM reaches the server.
CMD ["node", "node_modules/chisel-wp/bin/chisel.js", "serve"]
