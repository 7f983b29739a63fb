# SQL Server, the five subgraphs and the gateway. docs/deployment.md says how to set the three variables it needs.
x-tallygate: &tallygate
  build: .
  environment:
    DATABASE_URL: mssql://tallygate:${DATABASE_PASSWORD:?Choose one for the tallygate login}@sqlserver:1433/tallygate?trustServerCertificate=true
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

# Each of these has the image's health check, which asks /readyz.
x-server: &server
  <<: *tallygate
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    migrate: { condition: service_completed_successfully }

services:
  sqlserver:
    image: &sqlserver-image mcr.microsoft.com/mssql/server:2022-latest
    environment:
      ACCEPT_EULA: ${ACCEPT_EULA:?Set it to Y if you accept the SQL Server licence}
      MSSQL_PID: ${MSSQL_PID:-Express}
      MSSQL_SA_PASSWORD: &sa-password ${MSSQL_SA_PASSWORD:?Choose one for the sa login}
      SQLCMDPASSWORD: *sa-password
    volumes: ['sqlserver-data:/var/opt/mssql']
    restart: unless-stopped
    healthcheck:
      test: [CMD, /opt/mssql-tools18/bin/sqlcmd, -C, -b, -U, sa, -Q, SELECT 1]
      interval: 5s
      timeout: 5s
      retries: 30

  create-database:
    image: *sqlserver-image
    environment:
      SQLCMDPASSWORD: *sa-password
      DATABASE_PASSWORD: ${DATABASE_PASSWORD}
    entrypoint: [/opt/mssql-tools18/bin/sqlcmd, -C, -b, -S, sqlserver, -U, sa, -Q]
    command:
      - |
        IF DB_ID('tallygate') IS NULL CREATE DATABASE tallygate;
        IF SUSER_ID('tallygate') IS NULL
        BEGIN
          EXEC ('ALTER DATABASE tallygate SET READ_COMMITTED_SNAPSHOT ON');
          CREATE LOGIN tallygate WITH PASSWORD = '$$(DATABASE_PASSWORD)';
          ALTER AUTHORIZATION ON DATABASE::tallygate TO tallygate;
        END
    depends_on:
      sqlserver: { condition: service_healthy }

  migrate:
    <<: *tallygate
    command: [migrate]
    healthcheck: { disable: true }
    depends_on:
      create-database: { condition: service_completed_successfully }

  property: { <<: *server, command: [subgraph, property] }
  vehicle: { <<: *server, command: [subgraph, vehicle] }
  payroll: { <<: *server, command: [subgraph, payroll] }
  timesheet: { <<: *server, command: [subgraph, timesheet] }
  catalog: { <<: *server, command: [subgraph, catalog] }

  gateway:
    <<: *server
    command:
      - serve
      - --subgraph=property=http://property:4000/graphql
      - --subgraph=vehicle=http://vehicle:4000/graphql
      - --subgraph=payroll=http://payroll:4000/graphql
      - --subgraph=timesheet=http://timesheet:4000/graphql
      - --subgraph=catalog=http://catalog:4000/graphql
    ports: ['127.0.0.1:4000:4000']
    depends_on:
      property: { condition: service_healthy }
      vehicle: { condition: service_healthy }
      payroll: { condition: service_healthy }
      timesheet: { condition: service_healthy }
      catalog: { condition: service_healthy }

volumes:
  sqlserver-data:
