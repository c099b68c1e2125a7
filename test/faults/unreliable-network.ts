import { setTimeout as pause } from 'node:timers/promises';
import { Http } from '../../libs/sdk/src/http';
import { LiveModel } from '../../libs/sdk/src/live-model';
import { ModelApi } from '../../libs/sdk/src/model-api';
import { connectSocket } from '../../libs/sdk/src/model-channel';

/** Real requests and a real socket, with faults drawn from `random` until it is healed. */
export class UnreliableNetwork {
  readonly faults = {
    lostRequests: 0,
    lostAnswers: 0,
    doubledRequests: 0,
    lostUpdates: 0,
    doubledUpdates: 0,
    cuts: 0,
  };
  healed = false;

  open(url: string, token: string, modelId: string, random: () => number) {
    const strikes = (fault: keyof typeof this.faults, chance: number) => {
      const struck = !this.healed && random() < chance;
      if (struck) this.faults[fault]++;
      return struck;
    };
    const unreliableFetch: typeof fetch = async (address, request) => {
      await pause(random() * 10);
      if (strikes('lostRequests', 0.08)) throw new TypeError('The request was lost');
      const twin =
        strikes('doubledRequests', 0.15) &&
        fetch(address, request).then((answer) => answer.arrayBuffer());
      const [answer] = await Promise.all([fetch(address, request), twin]);
      if (!strikes('lostAnswers', 0.08)) return answer;
      await answer.arrayBuffer();
      throw new TypeError('The answer was lost');
    };

    const socket = connectSocket(url, token);
    const live = new LiveModel(
      new ModelApi(new Http({ url, token, fetch: unreliableFetch }), modelId),
      socket,
    );
    const [deliver] = socket.listeners('state');
    socket.off('state').on('state', (message) => {
      if (strikes('cuts', 0.02)) socket.io.engine.close();
      if (strikes('lostUpdates', 0.08)) return;
      deliver(message);
      if (strikes('doubledUpdates', 0.08)) setTimeout(() => deliver(message), random() * 30);
    });
    return live;
  }
}
