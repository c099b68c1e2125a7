-- CreateEnum
CREATE TYPE "role" AS ENUM ('owner', 'editor', 'viewer');

-- CreateTable
CREATE TABLE "account" (
    "id" UUID NOT NULL,
    "email" TEXT,
    "name" TEXT NOT NULL,
    "password_hash" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "account_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "session" (
    "token_hash" TEXT NOT NULL,
    "account_id" UUID NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "session_pkey" PRIMARY KEY ("token_hash")
);

-- CreateTable
CREATE TABLE "model" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "latest_version" INTEGER NOT NULL DEFAULT 0,
    "labels_revision" INTEGER NOT NULL DEFAULT 0,
    "notes_revision" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "model_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "member" (
    "model_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "role" "role" NOT NULL,

    CONSTRAINT "member_pkey" PRIMARY KEY ("model_id","account_id")
);

-- CreateTable
CREATE TABLE "invitation" (
    "token_hash" TEXT NOT NULL,
    "model_id" UUID,
    "role" "role" NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "used_by_id" UUID,

    CONSTRAINT "invitation_pkey" PRIMARY KEY ("token_hash")
);

-- CreateTable
CREATE TABLE "branch" (
    "model_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "hash" TEXT NOT NULL,
    "base_version" INTEGER NOT NULL DEFAULT 0,
    "body_count" INTEGER,

    CONSTRAINT "branch_pkey" PRIMARY KEY ("model_id","name")
);

-- CreateTable
CREATE TABLE "branch_body" (
    "model_id" UUID NOT NULL,
    "branch" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "summary" TEXT NOT NULL,

    CONSTRAINT "branch_body_pkey" PRIMARY KEY ("model_id","branch","id")
);

-- CreateTable
CREATE TABLE "version_name" (
    "model_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "author_id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "version_name_pkey" PRIMARY KEY ("model_id","name")
);

-- CreateTable
CREATE TABLE "event" (
    "model_id" UUID NOT NULL,
    "version" INTEGER NOT NULL,
    "parent_version" INTEGER NOT NULL,
    "merged_version" INTEGER,
    "branch" TEXT NOT NULL,
    "command_id" TEXT NOT NULL,
    "author_id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "type" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,
    "params" TEXT NOT NULL,
    "resolved" TEXT NOT NULL,
    "target" INTEGER,
    "report" TEXT NOT NULL,
    "extents" TEXT NOT NULL,
    "rewrite" TEXT,
    "created" TEXT[],
    "hash" TEXT NOT NULL,
    "patch_size" INTEGER NOT NULL,
    "patch" BYTEA,
    "patch_sha256" TEXT,
    "trace" BYTEA,
    "trace_sha256" TEXT,
    "file_sha256" TEXT,

    CONSTRAINT "event_pkey" PRIMARY KEY ("model_id","version")
);

-- CreateTable
CREATE TABLE "event_body" (
    "model_id" UUID NOT NULL,
    "body" TEXT NOT NULL,
    "version" INTEGER NOT NULL,

    CONSTRAINT "event_body_pkey" PRIMARY KEY ("model_id","body","version")
);

-- CreateTable
CREATE TABLE "snapshot" (
    "model_id" UUID NOT NULL,
    "version" INTEGER NOT NULL,
    "branch" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "sha256" TEXT NOT NULL,

    CONSTRAINT "snapshot_pkey" PRIMARY KEY ("model_id","branch","version")
);

-- CreateTable
CREATE TABLE "blob" (
    "id" UUID NOT NULL,
    "model_id" UUID NOT NULL,
    "sha256" TEXT,
    "size" INTEGER NOT NULL DEFAULT 0,
    "writes" INTEGER NOT NULL DEFAULT 1,
    "stored_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "blob_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "blob_part" (
    "blob_id" UUID NOT NULL,
    "start" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "blob_part_pkey" PRIMARY KEY ("blob_id","start")
);

-- CreateTable
CREATE TABLE "note_update" (
    "model_id" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "note_update_pkey" PRIMARY KEY ("model_id","revision")
);

-- CreateIndex
CREATE UNIQUE INDEX "account_email_key" ON "account"("email");

-- CreateIndex
CREATE INDEX "account_name_idx" ON "account"("name");

-- CreateIndex
CREATE INDEX "session_account_id_idx" ON "session"("account_id");

-- CreateIndex
CREATE INDEX "member_account_id_idx" ON "member"("account_id");

-- CreateIndex
CREATE INDEX "invitation_model_id_idx" ON "invitation"("model_id");

-- CreateIndex
CREATE INDEX "event_branch_model_id_version_idx" ON "event"("branch", "model_id", "version");

-- CreateIndex
CREATE INDEX "event_author_id_model_id_version_idx" ON "event"("author_id", "model_id", "version");

-- CreateIndex
CREATE INDEX "event_type_model_id_version_idx" ON "event"("type", "model_id", "version");

-- CreateIndex
CREATE INDEX "event_model_id_created_at_idx" ON "event"("model_id", "created_at");

-- CreateIndex
CREATE UNIQUE INDEX "event_model_id_command_id_key" ON "event"("model_id", "command_id");

-- CreateIndex
CREATE UNIQUE INDEX "blob_model_id_sha256_key" ON "blob"("model_id", "sha256");

-- AddForeignKey
ALTER TABLE "session" ADD CONSTRAINT "session_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "member" ADD CONSTRAINT "member_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "member" ADD CONSTRAINT "member_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invitation" ADD CONSTRAINT "invitation_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invitation" ADD CONSTRAINT "invitation_used_by_id_fkey" FOREIGN KEY ("used_by_id") REFERENCES "account"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "branch" ADD CONSTRAINT "branch_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "branch_body" ADD CONSTRAINT "branch_body_model_id_branch_fkey" FOREIGN KEY ("model_id", "branch") REFERENCES "branch"("model_id", "name") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "version_name" ADD CONSTRAINT "version_name_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "version_name" ADD CONSTRAINT "version_name_author_id_fkey" FOREIGN KEY ("author_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "event" ADD CONSTRAINT "event_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "event" ADD CONSTRAINT "event_author_id_fkey" FOREIGN KEY ("author_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "event" ADD CONSTRAINT "event_model_id_patch_sha256_fkey" FOREIGN KEY ("model_id", "patch_sha256") REFERENCES "blob"("model_id", "sha256") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "event" ADD CONSTRAINT "event_model_id_file_sha256_fkey" FOREIGN KEY ("model_id", "file_sha256") REFERENCES "blob"("model_id", "sha256") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "event" ADD CONSTRAINT "event_model_id_trace_sha256_fkey" FOREIGN KEY ("model_id", "trace_sha256") REFERENCES "blob"("model_id", "sha256") ON DELETE NO ACTION ON UPDATE NO ACTION;

-- AddForeignKey
ALTER TABLE "event_body" ADD CONSTRAINT "event_body_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "snapshot" ADD CONSTRAINT "snapshot_model_id_sha256_fkey" FOREIGN KEY ("model_id", "sha256") REFERENCES "blob"("model_id", "sha256") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "blob" ADD CONSTRAINT "blob_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "blob_part" ADD CONSTRAINT "blob_part_blob_id_fkey" FOREIGN KEY ("blob_id") REFERENCES "blob"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "note_update" ADD CONSTRAINT "note_update_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Prisma's schema cannot say what follows.

-- An account that cannot sign in cannot be invited by email either.
ALTER TABLE "account" ADD CONSTRAINT "account_placeholder_check" CHECK (("email" IS NULL) = ("password_hash" IS NULL));

-- Without these, deleting one blob would read every event of its model.
CREATE INDEX "event_patch_blob_idx" ON "event"("model_id", "patch_sha256") WHERE "patch_sha256" IS NOT NULL;
CREATE INDEX "event_trace_blob_idx" ON "event"("model_id", "trace_sha256") WHERE "trace_sha256" IS NOT NULL;
CREATE INDEX "event_file_blob_idx" ON "event"("model_id", "file_sha256") WHERE "file_sha256" IS NOT NULL;

-- Compressing a part would take longer than all the rest of storing it.
ALTER TABLE "blob_part" ALTER COLUMN "bytes" SET STORAGE EXTERNAL;
