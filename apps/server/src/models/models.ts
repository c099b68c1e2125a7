import { EMPTY_MODEL, hashModel } from '@cohedra/geometry';
import { MAIN_BRANCH, type ModelSummary } from '@cohedra/protocol';
import { Injectable } from '@nestjs/common';
import { Changes } from '../changes';
import { Database } from '../database/database';
import { authorFrom, fromStored, toStored } from '../database/stored-text';
import { modelNotFound } from '../problem';

@Injectable()
export class Models {
  constructor(
    private readonly database: Database,
    private readonly changes: Changes,
  ) {}

  /** An account's models, the last changed first. */
  async list(accountId: string, modelId?: string): Promise<ModelSummary[]> {
    const rows = await this.database.prisma.model.findMany({
      where: { id: modelId, members: { some: { accountId } } },
      include: {
        branches: { where: { name: MAIN_BRANCH } },
        members: {
          where: { OR: [{ accountId }, { role: 'owner' }] },
          include: { account: { select: { id: true, name: true } } },
        },
      },
    });
    const models = rows.flatMap(({ id, name, createdAt, updatedAt, branches, members }) => {
      const head = branches.at(0);
      const own = members.find((member) => member.accountId === accountId);
      const owner = members.find(({ role }) => role === 'owner');
      // Prisma reads each relation in a query of its own, and a deletion may fall between them.
      if (!head || !own || !owner) return [];
      return {
        id,
        name: fromStored(name),
        version: head.version,
        hash: head.hash,
        role: own.role,
        owner: authorFrom(owner.account),
        createdAt: createdAt.toISOString(),
        updatedAt: updatedAt.toISOString(),
      };
    });
    return models.sort((a, b) => Date.parse(b.updatedAt) - Date.parse(a.updatedAt));
  }

  async get(accountId: string, modelId: string): Promise<ModelSummary> {
    const model = (await this.list(accountId, modelId)).at(0);
    if (!model) throw modelNotFound();
    return model;
  }

  async create(accountId: string, name: string): Promise<ModelSummary> {
    const { id } = await this.database.prisma.model.create({
      data: {
        name: toStored(name),
        members: { create: { accountId, role: 'owner' } },
        branches: {
          create: { name: MAIN_BRANCH, version: 0, hash: hashModel(EMPTY_MODEL), bodyCount: 0 },
        },
      },
    });
    return this.get(accountId, id);
  }

  async rename(id: string, name: string): Promise<void> {
    await this.database.prisma.model.update({ where: { id }, data: { name: toStored(name) } });
    this.changes.emit('renamed', id);
  }

  async delete(id: string): Promise<void> {
    await this.database.prisma.model.deleteMany({ where: { id } });
    this.changes.emit('deleted', id);
  }
}
