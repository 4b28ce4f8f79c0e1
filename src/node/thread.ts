// One worker thread, as the thread that gives it work sees it.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Answer, Order } from "./worker.ts";

export class Thread {
  /** False once it has ended, or could not be started. */
  isAlive = true;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  /** One for each part that it holds, the oldest first. */
  private readonly waiting: ((answer: Answer) => void)[] = [];

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    // The program's own flags, such as --input-type or --inspect, are not for the worker.
    const options = { workerData: { port: port2 }, transferList: [port2], execArgv: [] };
    this.worker = new Worker(new URL("./worker.cjs", import.meta.url), options);
    this.worker.on("error", (error) => this.end(String(error)));
    this.worker.on("exit", () => this.end("the thread has ended"));
    this.port.on("message", (answer) => this.receive(answer));
    this.port.unref();
    this.worker.unref();
  }

  get load(): number {
    return this.waiting.length;
  }

  tell(order: Order): void {
    this.port.postMessage(order);
  }

  ask(order: Order): Promise<Answer> {
    this.tell(order);
    // Only a thread with work to do keeps the process alive.
    this.worker.ref();
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Takes in answers without waiting for a turn of the event loop. */
  collect(): void {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port))
      this.receive(next.message);
  }

  stop(): void {
    this.isAlive = false;
    void this.worker.terminate();
  }

  private receive(answer: Answer): void {
    this.waiting.shift()?.(answer);
    if (this.load === 0) this.worker.unref();
  }

  private end(failure: string): void {
    this.isAlive = false;
    this.port.close();
    while (this.load > 0) this.receive({ failure });
  }
}
