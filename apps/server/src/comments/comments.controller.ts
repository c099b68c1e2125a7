import {
  type Comment,
  type CommentChange,
  commentChangeSchema,
  type CommentList,
  commentListSchema,
  type CommentRequest,
  commentRequestSchema,
  commentSchema,
  type PinList,
  pinListSchema,
} from '@cohedra/protocol';
import { Body, Controller, Delete, Get, Param, Patch, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Access, Granted } from '../accounts/access';
import { Route } from '../http/route';
import { whileAwaited } from '../http/while-awaited';
import { Comments } from './comments';

@ApiTags('comments')
@Controller('models/:modelId')
export class CommentsController {
  constructor(private readonly comments: Comments) {}

  @Get('comments')
  @Route('The comments, oldest first', { needs: 'viewer', json: commentListSchema })
  async listComments(@Granted() { modelId }: Access): Promise<CommentList> {
    return { comments: [...(await this.comments.list(modelId))] };
  }

  @Post('comments')
  @Route('Start a thread, or reply to one', { needs: 'viewer', status: 201, json: commentSchema })
  postComment(
    @Granted() access: Access,
    @Body({ schema: commentRequestSchema }) request: CommentRequest,
  ): Promise<Comment> {
    return this.comments.post(access, request);
  }

  @Patch('comments/:commentId')
  @Route('Edit your own comment, or resolve or reopen any thread', {
    needs: 'viewer',
    json: commentSchema,
  })
  changeComment(
    @Granted() access: Access,
    @Param('commentId') id: string,
    @Body({ schema: commentChangeSchema }) change: CommentChange,
  ): Promise<Comment> {
    return this.comments.change(access, id, change);
  }

  @Delete('comments/:commentId')
  @Route('Delete a comment with its replies, as its author or the owner', { needs: 'viewer' })
  removeComment(@Granted() access: Access, @Param('commentId') id: string): Promise<void> {
    return this.comments.remove(access, id);
  }

  @Get('versions/:version/pins')
  @Route('Where the pins of the comments are in a version', {
    needs: 'viewer',
    json: pinListSchema,
  })
  async listPins(
    @Granted() { modelId }: Access,
    @Param('version') name: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<PinList> {
    return { pins: await this.comments.pins(modelId, name, whileAwaited(response)) };
  }
}
