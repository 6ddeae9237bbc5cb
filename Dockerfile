FROM node:22-bookworm AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build
# The optional packages to keep. OCR and the CJK fonts can be added here.
ARG OPTIONAL="onnxruntime-node @aws-sdk/client-s3 @google-cloud/storage"
RUN for name in $OPTIONAL; do npm pkg set "dependencies.$name=*"; done \
  && npm pkg delete devDependencies peerDependencies peerDependenciesMeta \
  && npm prune --ignore-scripts \
  && rm -rf node_modules/onnxruntime-node/bin/*/darwin node_modules/onnxruntime-node/bin/*/win32

FROM node:22-bookworm-slim
# The fallback for a model that cannot be had. Add a package for each pair of languages, or pass an empty list to do without.
ARG APERTIUM="apertium apertium-eng-spa"
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates tini $APERTIUM \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /state /models /buckets /buckets/in /buckets/out \
  && ln -s /app/dist/bin/wordferry.js /usr/local/bin/wordferry
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
USER node
ENV NODE_ENV=production WORDFERRY_HOME=/state WORDFERRY_MODELS=/models LANG=C.UTF-8
VOLUME /models
WORKDIR /state
EXPOSE 8080 8081
ENTRYPOINT ["tini", "--", "wordferry"]
CMD ["serve", "--host", "0.0.0.0", "--grpc-port", "8081"]
