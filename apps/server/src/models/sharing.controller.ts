import {
  type AcceptInvitationRequest,
  acceptInvitationRequestSchema,
  type Invitation,
  type InvitationRequest,
  invitationRequestSchema,
  invitationSchema,
  type Member,
  type MemberList,
  memberListSchema,
  type MemberRequest,
  memberRequestSchema,
  memberSchema,
  modelSchema,
  type ModelSummary,
} from '@cohedra/protocol';
import { Body, Controller, Delete, Get, Param, Post, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Access, type Caller, Granted, requireRole } from '../accounts/access';
import { Route } from '../http/route';
import { Invitations } from './invitations';
import { Members } from './members';
import { Models } from './models';

@ApiTags('sharing')
@Controller()
export class SharingController {
  constructor(
    private readonly models: Models,
    private readonly members: Members,
    private readonly invitations: Invitations,
  ) {}

  @Get('models/:modelId/members')
  @Route('The members and their roles', { needs: 'viewer', json: memberListSchema })
  async listMembers(@Granted() { modelId }: Access): Promise<MemberList> {
    return { members: await this.members.list(modelId) };
  }

  @Post('models/:modelId/members')
  @Route('Add an account, or change its role', { needs: 'owner', json: memberSchema })
  @ApiResponse({ status: 201, description: 'The member is new.', standardSchema: memberSchema })
  async setMember(
    @Granted() { modelId }: Access,
    @Body({ schema: memberRequestSchema }) request: MemberRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Member> {
    const { member, isNew } = await this.members.set(modelId, request);
    if (isNew) response.status(201);
    return member;
  }

  @Delete('models/:modelId/members/:accountId')
  @Route('Leave a model or, as its owner, remove a member', { needs: 'viewer' })
  removeMember(
    @Granted() { account, modelId, role }: Access,
    @Param('accountId') accountId: string,
  ): Promise<void> {
    if (accountId !== account.id) requireRole(role, 'owner');
    return this.members.remove(modelId, accountId);
  }

  @Post('models/:modelId/invitations')
  @Route('Invite one person', { needs: 'owner', status: 201, json: invitationSchema })
  invite(
    @Granted() { modelId }: Access,
    @Body({ schema: invitationRequestSchema }) request: InvitationRequest,
  ): Promise<Invitation> {
    return this.invitations.create(modelId, request);
  }

  @Post('invitations/accept')
  @Route('Join the model of an invitation', { needs: 'account', json: modelSchema })
  async acceptInvitation(
    @Granted() { account }: Caller,
    @Body({ schema: acceptInvitationRequestSchema }) { token }: AcceptInvitationRequest,
  ): Promise<ModelSummary> {
    return this.models.get(account.id, await this.invitations.accept(token, account.id));
  }
}
