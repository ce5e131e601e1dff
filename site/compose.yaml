services:
  site:
    build: .
    init: true
    restart: unless-stopped
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: '4321'
      CHISEL_DATA_DIR: /data
      CHISEL_REDIS_URL: redis://redis:6379
    ports:
      # For a proxy on this machine that adds HTTPS.
      - '127.0.0.1:4321:4321'
    volumes:
      - site:/data
    depends_on:
      redis:
        condition: service_healthy

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: ['redis-server', '--appendonly', 'yes']
    volumes:
      - redis:/data
    healthcheck:
      test: ['CMD', 'redis-cli', 'ping']
      interval: 5s

volumes:
  site:
  redis:
